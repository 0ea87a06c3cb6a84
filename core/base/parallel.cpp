#include "core/base/parallel.h"

#include "core/base/cgroup_limits.h"
#include "core/base/progress.h"
#include "core/base/shared_indices.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cstdint>
#include <exception>
#include <mutex>
#include <thread>

namespace gyxel {
namespace {

void shareOut(int bands, const std::function<void(const cv::Range&)>& work) {
#ifdef __SANITIZE_THREAD__
    // The thread sanitizer cannot see how OpenCV's pool hands work over, and would take every band for a race.
    const int middle = threadCount() > 1 ? bands / 2 : 0;
    const std::jthread other(work, cv::Range(0, middle));
    work(cv::Range(middle, bands));
#else
    cv::parallel_for_(cv::Range(0, bands), work);
#endif
}

} // namespace

void forEachBand(int count, int grain, Progress& progress, const std::function<void(int, int)>& work) {
    progress.check();
    constexpr int mostBands = 64;
    const int bands = std::clamp(count / std::max(grain, 1), 1, mostBands);
    if (bands == 1) {
        if (count > 0)
            work(0, count);
        return;
    }
    const auto edge = [&](int band) { return static_cast<int>(std::int64_t{count} * band / bands); };
    std::mutex guard;
    std::exception_ptr failure;
    shareOut(bands, [&](const cv::Range& range) {
        try {
            for (int band = range.start; band < range.end; ++band) {
                progress.check();
                work(edge(band), edge(band + 1));
            }
        } catch (...) {
            const std::scoped_lock lock(guard);
            if (!failure)
                failure = std::current_exception();
        }
    });
    if (failure)
        std::rethrow_exception(failure);
}

void forEachIndex(int begin, int end, const std::function<void(int)>& work) {
    // A single index leaves the threads to the work itself.
    if (end - begin == 1)
        return work(begin);
    SharedIndices indices(begin, end);
    shareOut(threadCount(), [&](const cv::Range& /*threads*/) { indices.workThrough(work); });
    indices.rethrowFailure();
}

int threadCount() {
    return std::max(cv::getNumThreads(), 1);
}

void setThreadCount(int count) {
    // OpenCV sees a CPU quota only at the top of cgroups v1.
    static const std::optional<int> quota = readCgroupLimits().cores;
    const int cores = std::min(cv::getNumberOfCPUs(), quota.value_or(cv::getNumberOfCPUs()));
    cv::setNumThreads(count > 0 ? std::min(count, cores) : cores);
}

} // namespace gyxel
