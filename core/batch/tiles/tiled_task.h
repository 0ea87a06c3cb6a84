#pragma once

#include "core/batch/plan/plan.h"
#include "core/batch/records/task_record.h"
#include "core/tiles/tiled_image.h"

namespace gyxel {

/// The folder, below that of the journals, where tiles wait until their image is complete.
std::filesystem::path tileFolder(const std::filesystem::path& results);

/// One task of a batch by tiles, and what it has on the disk: a file for each finished tile, until all are there and a
/// record of the whole takes their place. Each is written atomically, so that being there means being done.
class TiledTask {
public:
    TiledTask(const BatchPlan& plan, std::size_t task);

    /// Opens the inputs, if they are not open. Throws `Error`.
    TiledImage& image();
    /// The active tiles that `shard` computes. Throws `Error`.
    std::vector<int> tilesOf(Shard shard);
    std::filesystem::path tileFile(int tile) const;

    /// The record of the whole, if it is of these inputs and its files are there.
    std::optional<TaskRecord> finishedRecord() const;
    /// The same, by the contents of the inputs and the results. A record that fails this check is removed.
    std::optional<TaskRecord> verifiedRecord(int jobs) const;
    /// Writes the results and the record if every tile is there, unless that is done. Throws `Error` or `Cancelled`.
    std::optional<TaskRecord> finish(int jobs, Progress& progress);

    /// A failure is kept for each shard, until that runs again.
    void recordFailure(Shard shard, const std::string& failure) const;
    void forgetFailure(Shard shard) const;
    std::map<int, std::string> failures() const;
    /// The name with which all its files in the folder of tiles begin.
    const std::string& key() const { return key_; }
    /// The folder of its tiles, which depends on the state of the inputs.
    const std::filesystem::path& folder() const { return folder_; }

private:
    std::filesystem::path fileWith(const std::string& ending) const;
    std::optional<TaskRecord> storedRecord() const;

    const BatchPlan& plan_;
    std::size_t task_;
    std::string stamp_;
    std::string key_;
    std::filesystem::path folder_;
    std::unique_ptr<TiledImage> image_;
};

} // namespace gyxel
