#pragma once

#include "core/batch/plan/plan.h"

namespace gyxel {

// A run appends to a journal of its own, "K-of-N.ID.open". At its end it writes "K-of-N.done", with one record for each
// of its tasks, in order. A run without shards is shard 1 of 1.

std::filesystem::path finishedJournal(const std::filesystem::path& results, Shard shard);
/// A new name on every call.
std::filesystem::path newOpenJournal(const std::filesystem::path& results, Shard shard);
/// The open and the finished journals of all shards.
std::vector<std::filesystem::path> allJournals(const std::filesystem::path& results);
/// Into how many shards the latest run in this folder was split, if it was.
std::optional<int> lastShardCount(const std::filesystem::path& results);

/// Whether a new run of `shard` replaces `journal`.
bool belongsTo(const std::filesystem::path& journal, Shard shard);

/// Makes the folders, and marks the shard as unfinished. Its records stay only if `resume`. Throws `Error`.
void reopenShard(const std::filesystem::path& results, Shard shard, bool resume);
/// Removes the open journals of a shard that has finished. Shard 1 of 1 removes those of all shards.
void dropSupersededJournals(const std::filesystem::path& results, Shard shard);

/// While it lives, no other process can hold one for the same shard and folder, where the file system has locks.
class ShardLock {
public:
    /// Throws an `Error` if another process holds it.
    ShardLock(const std::filesystem::path& results, Shard shard);

private:
    std::shared_ptr<void> held_;
};

/// Holds the lock of `file` while it lives, where the file system has locks. It waits for other processes.
std::shared_ptr<void> waitForLock(const std::filesystem::path& file);

} // namespace gyxel
