#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <mutex>

namespace gyxel {

/// A range of indices that several threads work through. Each takes the next one that is left.
class SharedIndices {
public:
    SharedIndices(int begin, int end) : next_(begin), end_(end), failedIndex_(end) {}

    /// Returns when no index is left. After an exception in any thread, no further index starts.
    void workThrough(const std::function<void(int index)>& work) {
        for (int index = next_++; index < end_; index = next_++) {
            try {
                work(index);
            } catch (...) {
                next_ = end_;
                const std::scoped_lock lock(guard_);
                if (index < failedIndex_) {
                    failedIndex_ = index;
                    failure_ = std::current_exception();
                }
            }
        }
    }

    /// Once all threads have returned, throws the exception of the lowest index, if there was one.
    void rethrowFailure() const {
        if (failure_)
            std::rethrow_exception(failure_);
    }

private:
    std::atomic<int> next_;
    int end_;
    std::mutex guard_;
    int failedIndex_;
    std::exception_ptr failure_;
};

} // namespace gyxel
