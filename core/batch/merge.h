#pragma once

#include "core/batch/records/manifest.h"

namespace gyxel {

struct MergeReport {
    /// The shards that have tasks with no record: they have not run to their end under this plan.
    std::vector<int> unfinishedShards;
    /// The shards that have failed tasks.
    std::vector<int> failedShards;
    std::vector<std::filesystem::path> tables;
    /// How many of the merged tasks have warnings.
    std::size_t withWarnings = 0;
    /// A warning about the batch as a whole, or empty.
    std::string warning;
};

/// Writes the tables and the manifest from those of `shardCount` shards that have finished, and passes each of their
/// failures to `failed`. Shards may call this at the same time: the files end up with the rows of all. If none has
/// finished, nothing is written. Throws `Error`.
MergeReport mergeShards(const BatchPlan& plan, int shardCount, const std::function<void(const std::string&)>& failed);

/// The same from the records that `recordOf` gives.
MergeReport mergeRecords(const BatchPlan& plan, int shardCount, const RecordSource& recordOf,
                         const std::function<void(const std::string&)>& failed);

/// The shards with anything to redo, judged by the journals and by the sizes and times of files. It reads no image.
std::vector<int> shardsToResume(const BatchPlan& plan, int shardCount);

} // namespace gyxel
