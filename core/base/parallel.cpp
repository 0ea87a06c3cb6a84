#include "core/base/parallel.h"

#include "core/base/progress.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cstdint>
#include <exception>
#include <mutex>

namespace gyxel {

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
    cv::parallel_for_(cv::Range(0, bands), [&](const cv::Range& range) {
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

int threadCount() {
    return std::max(cv::getNumThreads(), 1);
}

void setThreadCount(int count) {
    const int cores = cv::getNumberOfCPUs();
    cv::setNumThreads(count > 0 ? std::min(count, cores) : cores);
}

} // namespace gyxel
