#pragma once

#include "core/batch/batch.h"

// What batch.h and merge.h do for a plan with `tiles`. Shards, jobs and the tally then count tiles; the tables and the
// manifest still have an entry for each file.

namespace gyxel {

/// How many parts can be worked on at once: tiles, or without them tasks.
std::size_t countWork(const BatchPlan& plan);

BatchReport runTiledBatch(const BatchPlan& plan, const BatchOptions& options, Progress& progress);
MergeReport mergeTiledShards(const BatchPlan& plan, int shardCount,
                             const std::function<void(const std::string&)>& failed);
std::vector<int> tiledShardsToResume(const BatchPlan& plan, int shardCount);

} // namespace gyxel
