#pragma once

#include "core/base/parallel.h"
#include "core/base/progress.h"

#include <algorithm>
#include <atomic>
#include <mutex>

namespace gyxel::distance {

/// Works through `count` planes of a volume on all threads, with progress and cancelling. Each thread calls
/// `work(next)` once, so that it can keep its buffers; `next(plane)` gives it another plane, or returns false.
template <class Work>
void sharePlanes(int count, Progress& progress, const Work& work) {
    std::atomic<int> started = 0;
    std::mutex guard;
    const auto next = [&](int& plane) {
        const std::scoped_lock lock(guard);
        progress.check();
        plane = started++;
        progress.report(std::min(plane / static_cast<double>(count), 1.0));
        return plane < count;
    };
    forEachIndex(0, std::min(threadCount(), count), [&](int /*thread*/) {
        try {
            if (started < count)
                work(next);
        } catch (...) {
            started = count;
            throw;
        }
    });
}

/// The same for `work(plane)`, which needs no buffers.
template <class Work>
void forEachPlane(int count, Progress& progress, const Work& work) {
    sharePlanes(count, progress, [&](const auto& next) {
        for (int plane = 0; next(plane);)
            work(plane);
    });
}

} // namespace gyxel::distance
