#pragma once

#include "core/base/progress.h"

#include <condition_variable>
#include <cstdint>
#include <mutex>

// Jobs are long pieces of work, such as files or tiles, that run at the same time. Each may run operators.

namespace gyxel {

/// Calls `work` for each index below `count`, on up to `jobs` threads. After an exception no further index starts,
/// and that of the lowest index is rethrown.
void runAsJobs(int count, int jobs, const Progress& progress, const std::function<void(int index)>& work);

/// Limits the running jobs to those that are likely to fit into the memory budget. One can always run.
class MemoryGate {
public:
    /// Waits until `bytes` fit, and reserves them during `work`.
    void pass(std::uint64_t bytes, const std::function<void()>& work);

private:
    std::mutex guard_;
    std::condition_variable freed_;
    std::uint64_t held_ = 0;
};

/// While it lives, `threadCount` is divided among `jobs` jobs. That holds for the whole program, so nothing else may
/// compute when it is made or destroyed.
class DividedThreads {
public:
    explicit DividedThreads(int jobs);
    ~DividedThreads();
    DividedThreads(const DividedThreads&) = delete;
    DividedThreads& operator=(const DividedThreads&) = delete;

private:
    int before_;
    int each_;
};

} // namespace gyxel
