#pragma once

#include "core/base/progress.h"
#include "core/batch/merge.h"

#include <algorithm>

namespace gyxel {

enum class TaskOutcome { Done, UpToDate, Failed };

struct BatchTally {
    std::size_t total = 0;
    std::size_t done = 0;
    std::size_t upToDate = 0;
    std::size_t failed = 0;
    /// How many of the tasks that succeeded have warnings, and how many have notes. The manifest lists both.
    std::size_t withWarnings = 0;
    std::size_t withNotes = 0;
    /// Estimated from the speed so far; unset until a task has been computed.
    std::optional<double> secondsLeft;

    std::size_t finished() const { return done + upToDate + failed; }
};

/// The result of one task.
struct TaskReport {
    std::string name;
    TaskOutcome outcome = TaskOutcome::Done;
    /// One line that names the file.
    std::string failure;
    /// One line each, which names the file.
    std::vector<std::string> warnings;
    /// The images and graphs that it wrote, below the folder of the results.
    std::vector<std::string> files;
    BatchTally tally;
};

struct BatchOptions {
    /// How many tasks run at once.
    int jobs = 1;
    /// Keeps every result whose inputs, macro, arguments and files are unchanged.
    bool resume = false;
    Shard shard;
    /// Called from the working threads, one call at a time.
    std::function<void(const TaskReport&)> listener;
    /// Whether the jobs share `threadCount` while they run. See `DividedThreads` for when that is safe.
    bool dividesThreads = false;

    /// For `DividedThreads`, when `count` tasks or tiles are to be done.
    int threadSharers(std::size_t count) const {
        return dividesThreads ? static_cast<int>(std::min<std::size_t>(jobs, count)) : 1;
    }
};

struct BatchReport {
    BatchTally tally;
    /// If set, the manifest lists what was done, and no table was written.
    bool cancelled = false;
    MergeReport merged;
};

/// Runs the tasks of one shard, then merges the shards that have finished. A failed task does not stop the others. The
/// files are the same for any number of jobs, and memory holds the values of running tasks only. Throws an `Error` if
/// the journal, a table or the manifest cannot be written; the run can then be resumed.
BatchReport runBatch(const BatchPlan& plan, const BatchOptions& options, Progress& progress);

/// "40 s", "12 min", "3 h 5 min".
std::string formatDuration(double seconds);

} // namespace gyxel
