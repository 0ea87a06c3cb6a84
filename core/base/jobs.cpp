#include "core/base/jobs.h"

#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "core/base/shared_indices.h"

#include <algorithm>
#include <system_error>
#include <thread>
#include <vector>

namespace gyxel {

void runAsJobs(int count, int jobs, const Progress& progress, const std::function<void(int)>& work) {
    SharedIndices indices(0, count);
    const auto job = [&] {
        indices.workThrough([&](int index) {
            progress.check();
            work(index);
        });
    };
    std::vector<std::jthread> others;
    while (std::ssize(others) + 1 < std::min(jobs, count)) {
        try {
            others.emplace_back(job);
        } catch (const std::system_error&) {
            break; // The system allows no more threads. Those that started do all the work.
        }
    }
    job();
    others.clear();
    indices.rethrowFailure();
}

void MemoryGate::pass(std::uint64_t bytes, const std::function<void()>& work) {
    std::unique_lock lock(guard_);
    freed_.wait(lock, [&] { return held_ == 0 || held_ + bytes <= memoryBudget(); });
    held_ += bytes;
    lock.unlock();
    std::exception_ptr failure;
    try {
        work();
    } catch (...) {
        failure = std::current_exception();
    }
    lock.lock();
    held_ -= bytes;
    freed_.notify_all();
    if (failure)
        std::rethrow_exception(failure);
}

DividedThreads::DividedThreads(int jobs) : before_(threadCount()), each_(std::max(before_ / std::max(jobs, 1), 1)) {
    if (each_ != before_)
        setThreadCount(each_);
}

DividedThreads::~DividedThreads() {
    if (each_ != before_)
        setThreadCount(before_);
}

} // namespace gyxel
