#include "core/batch/tiles/tiled_batch.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/batch/batch_counter.h"
#include "core/batch/shard_journal.h"
#include "core/batch/task.h"
#include "core/batch/tiles/tiled_task.h"
#include "core/tiles/tile_file.h"

#include <algorithm>
#include <set>

namespace gyxel {
namespace {

/// The shards that have tiles of a task left to compute.
std::set<int> shardsWithTiles(TiledTask& tiled, std::size_t task, int shardCount) {
    std::set<int> shards;
    try {
        std::size_t turn = task;
        for (const int tile : tiled.tilesOf({})) {
            if (const int shard = shardOfTask(turn++, shardCount); !TileFile::isComplete(tiled.tileFile(tile)))
                shards.insert(shard);
        }
    } catch (const Error&) {
        shards.insert(shardOfTask(task, shardCount));
    }
    return shards;
}

/// Writes the tables and the manifest from what the tasks have on the disk, and from `failures` that may not be there.
MergeReport mergeTiledTasks(const BatchPlan& plan, int shardCount, const std::map<std::size_t, std::string>& failures,
                            const std::function<void(const std::string&)>& failed) {
    const std::shared_ptr<void> lock = waitForLock(tileFolder(plan.request.folder) / "tables.lock");
    std::set<int> unfinished;
    std::set<int> withFailures;
    std::vector<std::optional<TaskRecord>> records(plan.taskCount());
    for (std::size_t task = 0; task < plan.taskCount(); ++task) {
        TiledTask tiled(plan, task);
        records[task] = tiled.finishedRecord();
        if (records[task])
            continue;
        std::map<int, std::string> own = tiled.failures();
        if (own.empty() && failures.contains(task))
            own[shardOfTask(task, shardCount)] = failures.at(task);
        for (const auto& [shard, failure] : own)
            withFailures.insert(shard);
        if (!own.empty()) {
            records[task] = TaskRecord{.inputHashes = std::vector<std::string>(plan.item(task).inputs.size()),
                                       .failure = own.begin()->second};
            continue;
        }
        const std::set<int> left = shardsWithTiles(tiled, task, shardCount);
        // Another shard may be putting the tiles together.
        unfinished.merge(left.empty() ? std::set{shardOfTask(task, shardCount)} : std::set(left));
    }
    MergeReport report = mergeRecords(plan, shardCount, [&](std::size_t task) { return records[task]; }, failed);
    report.unfinishedShards.assign(unfinished.begin(), unfinished.end());
    report.failedShards.assign(withFailures.begin(), withFailures.end());
    return report;
}

/// How many tiles of a task `shard` computes. A file that cannot be opened counts as one tile, of the task's own shard.
std::size_t tileCountOf(const BatchPlan& plan, std::size_t task, Shard shard) {
    try {
        return TiledTask(plan, task).tilesOf(shard).size();
    } catch (const Error&) {
        return shardOfTask(task, shard.count) == shard.index ? 1 : 0;
    }
}

class TiledRun {
public:
    TiledRun(const BatchPlan& plan, const BatchOptions& options, Progress& progress)
        : plan_(plan), options_(options), progress_(progress), counter_(options, 0) {
        for (std::size_t task = 0; task < plan.taskCount(); ++task)
            counter_.addToTotal(tileCounts_.emplace_back(tileCountOf(plan, task, options.shard)));
    }

    void runTask(std::size_t task) {
        if (tileCounts_[task] == 0)
            return;
        TiledTask tiled(plan_, task);
        const std::size_t end = tally().finished() + tileCounts_[task];
        try {
            tiled.forgetFailure(options_.shard);
            if (const auto record =
                    options_.shard.count == 1 ? tiled.verifiedRecord(options_.jobs) : tiled.finishedRecord())
                return reportWhole(task, TaskOutcome::UpToDate, *record, tileCounts_[task]);
            runTiles(tiled, task);
            const DividedThreads threads(options_.threadSharers(tiled.image().grid().count()));
            if (const auto record = tiled.finish(options_.jobs, progress_))
                reportWhole(task, TaskOutcome::Done, *record, 0);
        } catch (const Cancelled&) {
            throw;
        } catch (const std::exception& failure) {
            // The image cannot be completed, so its other tiles count as failed too. If none is left, one is added.
            const std::size_t left = end - std::min(end, tally().finished());
            counter_.addToTotal(left == 0 ? 1 : 0);
            failures[task] = failureOfTask(plan_, task, failure);
            counter_.add({plan_.taskName(task), TaskOutcome::Failed, failures[task]}, std::max<std::size_t>(left, 1));
            tiled.recordFailure(options_.shard, failures[task]);
        }
    }

    BatchTally tally() const { return counter_.tally(); }

    std::map<std::size_t, std::string> failures;

private:
    void runTiles(TiledTask& tiled, std::size_t task) {
        const auto nameOf = [&](int tile) { return plan_.taskName(task) + ", tile " + std::to_string(tile + 1); };
        std::vector<int> left;
        for (const int tile : tiled.tilesOf(options_.shard)) {
            if (options_.resume && TileFile::isComplete(tiled.tileFile(tile)))
                counter_.add({nameOf(tile), TaskOutcome::UpToDate});
            else
                left.push_back(tile);
        }
        if (left.empty())
            return;
        TiledImage& image = tiled.image();
        Progress sampling = Progress::silentPartOf(progress_);
        image.runSample(sampling);
        const DividedThreads threads(options_.threadSharers(left.size()));
        runAsJobs(static_cast<int>(left.size()), options_.jobs, progress_, [&](int index) {
            Progress silent = Progress::silentPartOf(progress_);
            gate_.pass(image.workingBytes(), [&] { image.runTile(left[index], tiled.tileFile(left[index]), silent); });
            counter_.add({nameOf(left[index]), TaskOutcome::Done});
        });
    }

    /// `tiles` are those that have not been counted yet.
    void reportWhole(std::size_t task, TaskOutcome outcome, const TaskRecord& record, std::size_t tiles) {
        // Each record has one note that tells its tiles.
        counter_.add(reportOfTask(plan_, task, outcome, record), tiles, record.notes.size() > 1);
    }

    const BatchPlan& plan_;
    const BatchOptions& options_;
    Progress& progress_;
    BatchCounter counter_;
    /// By task.
    std::vector<std::size_t> tileCounts_;
    MemoryGate gate_;
};

/// Removes the tiles and records of other settings and of earlier inputs, or with `keepsOwn` false all.
void removeOtherTiles(const BatchPlan& plan, bool keepsOwn) {
    std::set<std::string> keys;
    std::set<std::filesystem::path> folders;
    for (std::size_t task = 0; keepsOwn && task < plan.taskCount(); ++task) {
        const TiledTask tiled(plan, task);
        keys.insert(tiled.key());
        folders.insert(tiled.folder());
    }
    std::error_code ignored;
    const std::vector<std::filesystem::path> entries(
        std::filesystem::directory_iterator(tileFolder(plan.request.folder), ignored), {});
    for (const std::filesystem::path& entry : entries) {
        const bool isOwn = is_directory(entry, ignored)
                               ? folders.contains(entry)
                               : keys.contains(splitText(entry.filename().string(), '.').front());
        if (!isOwn)
            remove_all(entry, ignored);
    }
}

} // namespace

std::size_t countWork(const BatchPlan& plan) {
    if (!plan.request.tiles)
        return plan.taskCount();
    std::size_t count = 0;
    for (std::size_t task = 0; task < plan.taskCount(); ++task)
        count += tileCountOf(plan, task, {});
    return count;
}

BatchReport runTiledBatch(const BatchPlan& plan, const BatchOptions& options, Progress& progress) {
    const ShardLock lock(plan.request.folder, options.shard);
    if (options.shard.count == 1) {
        removeUnfinishedFiles(plan);
        removeOtherTiles(plan, options.resume);
        savePendingManifest(plan);
    }
    TiledRun run(plan, options, progress);
    try {
        for (std::size_t task = 0; task < plan.taskCount(); ++task)
            run.runTask(task);
    } catch (const Cancelled&) {
        return {run.tally(), true};
    }
    return {run.tally(), false, mergeTiledTasks(plan, options.shard.count, run.failures, [](const std::string&) {})};
}

MergeReport mergeTiledShards(const BatchPlan& plan, int shardCount,
                             const std::function<void(const std::string&)>& failed) {
    std::map<std::size_t, std::string> failures;
    for (std::size_t task = 0; task < plan.taskCount(); ++task) {
        try {
            Progress progress;
            TiledTask(plan, task).finish(threadCount(), progress);
        } catch (const Error& failure) {
            failures[task] = failureOfTask(plan, task, failure);
        }
    }
    return mergeTiledTasks(plan, shardCount, failures, failed);
}

std::vector<int> tiledShardsToResume(const BatchPlan& plan, int shardCount) {
    std::set<int> pending;
    for (std::size_t task = 0; task < plan.taskCount(); ++task) {
        if (TiledTask tiled(plan, task); !tiled.finishedRecord())
            pending.merge(shardsWithTiles(tiled, task, shardCount));
    }
    return {pending.begin(), pending.end()};
}

} // namespace gyxel
