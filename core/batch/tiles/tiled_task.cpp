#include "core/batch/tiles/tiled_task.h"

#include "core/base/limits.h"
#include "core/base/sha256.h"
#include "core/base/text.h"
#include "core/batch/shard_journal.h"
#include "core/batch/task.h"
#include "core/batch/tiles/whole_results.h"
#include "core/files/atomic_file.h"

#include <algorithm>

namespace gyxel {
namespace {

std::string shortHash(const std::string& text) {
    return sha256(text).substr(0, 24);
}

} // namespace

std::filesystem::path tileFolder(const std::filesystem::path& results) {
    return journalFolder(results) / "tiles";
}

TiledTask::TiledTask(const BatchPlan& plan, std::size_t task)
    : plan_(plan), task_(task), stamp_(inputStampOf(plan.item(task))), key_(shortHash(identityOf(plan, task))),
      folder_(fileWith(shortHash(stamp_))) {}

std::filesystem::path TiledTask::fileWith(const std::string& ending) const {
    return tileFolder(plan_.request.folder) / (key_ + "." + ending);
}

TiledImage& TiledTask::image() {
    const BatchItem& item = plan_.item(task_);
    if (!item.error.empty())
        throw Error(item.error);
    if (!image_)
        image_ = std::make_unique<TiledImage>(plan_.request.op, plan_.variant(task_).arguments, item.inputs,
                                              *plan_.request.tiles);
    return *image_;
}

std::vector<int> TiledTask::tilesOf(Shard shard) {
    const TileGrid& grid = image().grid();
    std::vector<int> own;
    std::size_t turn = task_;
    for (const int tile : grid.activeIn(grid.whole())) {
        if (shardOfTask(turn++, shard.count) == shard.index)
            own.push_back(tile);
    }
    return own;
}

std::filesystem::path TiledTask::tileFile(int tile) const {
    return tileFileIn(folder_, tile);
}

std::optional<TaskRecord> TiledTask::storedRecord() const {
    try {
        return decodeRecord(readBytes(fileWith("record"), memoryBudget()));
    } catch (const Error&) {
        return std::nullopt;
    }
}

std::optional<TaskRecord> TiledTask::finishedRecord() const {
    std::optional<TaskRecord> record = storedRecord();
    const auto isThere = [&](const std::string& name) {
        std::error_code ignored;
        return name.empty() || exists(plan_.request.folder / name, ignored);
    };
    if (record && record->inputStamp == stamp_ && std::ranges::all_of(record->tables, isThere, &TaskTable::moreRows) &&
        std::ranges::all_of(record->files, [&](const auto& file) { return isThere(file.first); }))
        return record;
    return std::nullopt;
}

std::optional<TaskRecord> TiledTask::verifiedRecord(int jobs) const {
    std::optional<TaskRecord> record = storedRecord();
    if (!record)
        return std::nullopt;
    bool isSame = std::ranges::all_of(record->files, [&](const auto& file) {
        return sha256OfResult(plan_.request.folder / file.first, jobs) == file.second;
    });
    if (isSame && record->inputStamp != stamp_) {
        InputHashes hashes;
        const TaskRecord now = startRecord(plan_, task_, hashes);
        isSame = now.inputHashes == record->inputHashes && now.otherHashes == record->otherHashes;
        record->inputStamp = stamp_;
        if (isSame)
            writeBytes(fileWith("record"), encodeRecord(*record));
    }
    if (std::error_code ignored; !isSame)
        remove(fileWith("record"), ignored);
    return finishedRecord();
}

std::optional<TaskRecord> TiledTask::finish(int jobs, Progress& progress) {
    const auto hasAllTiles = [&] {
        return std::ranges::all_of(tilesOf({}), [&](int tile) { return TileFile::isComplete(tileFile(tile)); });
    };
    if (auto record = finishedRecord(); record || !hasAllTiles())
        return record;
    const std::shared_ptr<void> lock = waitForLock(fileWith("lock"));
    if (auto record = finishedRecord())
        return record;
    image().runSample(progress);
    FinishedTiles finished(image(), folder_, jobs, progress);
    const std::filesystem::path work = folder_ / "work";
    std::error_code ignored;
    remove_all(work, ignored);
    TaskRecord record;
    try {
        create_directories(work, ignored);
        record = writeWholeResults(plan_, task_, finished, work, fileWith(""));
        if (record.inputStamp != stamp_ || inputStampOf(plan_.item(task_)) != stamp_)
            throw Error("an input changed while it was read; wait until it is complete, then use --resume");
    } catch (...) {
        remove_all(work, ignored);
        throw;
    }
    writeBytes(fileWith("record"), encodeRecord(record));
    remove_all(folder_, ignored);
    return record;
}

void TiledTask::recordFailure(Shard shard, const std::string& failure) const {
    writeBytes(folder_ / (std::to_string(shard.index) + ".failure"), failure);
}

void TiledTask::forgetFailure(Shard shard) const {
    for (const auto& [index, failure] : failures()) {
        if (std::error_code ignored; shard.count == 1 || index == shard.index || index > shard.count)
            remove(folder_ / (std::to_string(index) + ".failure"), ignored);
    }
}

std::map<int, std::string> TiledTask::failures() const {
    std::map<int, std::string> found;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder_, ignored)) {
        if (const auto index = parseInteger(entry.path().stem().string());
            index && entry.path().extension() == ".failure")
            std::getline(std::ifstream(entry.path()), found[static_cast<int>(*index)], '\0');
    }
    return found;
}

} // namespace gyxel
