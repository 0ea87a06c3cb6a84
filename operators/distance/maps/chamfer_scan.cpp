#include "operators/distance/maps/chamfer_scan.h"

#include "core/base/parallel.h"
#include "core/values/pixels.h"
#include "operators/distance/maps/chamfer_kernel.h"
#include "operators/distance/maps/row_ring.h"

#include <array>
#include <atomic>

namespace gyxel::distance {
namespace {

/// Keeps the last rows that one scan has passed.
template <class T>
class Scan {
public:
    Scan(const std::vector<ChamferMove>& moves, int width, T outside)
        : moves_(moves), width_(width), ring_(std::ranges::max(moves, {}, &ChamferMove::y).y + 1, width, outside) {}

    /// The row to fill before `relax`.
    T* advance() {
        ring_.advance();
        ring_.restoreMargin();
        return ring_.row();
    }

    void relax(const ChamferKernel<T>& kernel, const T* upcoming) {
        shifted_.clear();
        for (const auto& [x, y, weight] : moves_) {
            if (y > 0)
                shifted_.push_back({ring_.row(y) - x, ring_.row(y) + x, static_cast<T>(weight)});
        }
        kernel.relax(ring_.row(), width_, shifted_, upcoming);
        ring_.restoreMargin();
    }

private:
    const std::vector<ChamferMove>& moves_;
    int width_;
    RowRing<T> ring_;
    std::vector<typename ChamferKernel<T>::Move> shifted_;
};

/// Runs both scans over `result`. `begin(y, row)` fills a row before its first scan, and `finish(y, row)` stores it
/// after its second.
template <class T>
void scanBothWays(cv::Mat& result, const std::vector<ChamferMove>& moves, T outside, const ChamferKernel<T>& kernel,
                  Progress& progress, const std::function<void(int, T*)>& begin,
                  const std::function<void(int, const T*)>& finish) {
    const int width = result.cols;
    const int height = result.rows;
    std::array<Scan<T>, 2> scans{Scan<T>(moves, width, outside), Scan<T>(moves, width, outside)};
    constexpr std::size_t worthTwoThreads = 1 << 16;
    for (const bool crossed : {false, true}) {
        forEachBand(2, result.total() < worthTwoThreads ? 2 : 1, progress, [&](int first, int last) {
            for (int up = first; up < last; ++up) {
                const int meeting = (height + up) / 2;
                const auto rowAt = [&](int i) { return up ? std::max(height - 1 - i, 0) : std::min(i, height - 1); };
                for (int i = crossed ? meeting : 0; i < (crossed ? height : meeting); ++i) {
                    progress.check();
                    const int y = rowAt(i);
                    T* row = scans[up].advance();
                    if (crossed)
                        std::copy_n(result.ptr<T>(y), width, row);
                    else
                        begin(y, row);
                    scans[up].relax(kernel, result.ptr<T>(rowAt(i + 1)));
                    if (crossed)
                        finish(y, row);
                    else
                        std::copy_n(row, width, result.ptr<T>(y));
                }
            }
        });
        progress.report(crossed ? 1 : 0.5);
    }
}

template <class T>
bool scanDistancesInto(cv::Mat& map, const cv::Mat& mask, const std::vector<ChamferMove>& moves, Border border,
                       Progress& progress) {
    using Kernel = ChamferKernel<T>;
    const int width = mask.cols;
    const int length = width + RowRing<T>::margin;
    std::vector<T> rising(length);
    std::vector<T> falling(length);
    for (int i = 0; i < length; ++i)
        rising[i] = static_cast<T>(std::min<std::int64_t>(std::int64_t{i + 1} * moves.front().weight, Kernel::far));
    std::reverse_copy(rising.begin(), rising.begin() + width, falling.begin());
    const std::vector<T> unbounded(length, Kernel::far);
    const bool ignored = border == Border::Ignore;
    const typename Kernel::Ramps ramps{rising.data(), falling.data() + width, ignored ? unbounded.data() : nullptr};

    const Kernel kernel = Kernel::best();
    std::atomic<bool> fits = true;
    scanBothWays<T>(
        map, moves, ignored ? Kernel::far : T{0}, kernel, progress,
        [&](int y, T* row) { kernel.measureRuns(mask.ptr(y), width, ramps, row); },
        [&](int y, const T* row) {
            if (kernel.holdsFar(row, width))
                fits = false;
            std::copy_n(row, width, map.ptr<T>(y));
        });
    return fits;
}

/// The maximum of weight − distance is the complement of the minimum of complement + distance.
template <class T>
void scanBallsInto(cv::Mat& balls, const cv::Mat& weights, const std::vector<ChamferMove>& moves, Progress& progress) {
    const auto kernel = ChamferKernel<T>::best();
    const int width = weights.cols;
    scanBothWays<T>(
        balls, moves, ChamferKernel<T>::far, kernel, progress,
        [&](int y, T* row) {
            const T maxWeight = kernel.complement(weights.ptr<T>(y), width, row);
            kernel.spread(row, width, static_cast<T>(moves.front().weight), maxWeight);
        },
        [&](int y, const T* row) { kernel.complement(row, width, balls.ptr<T>(y)); });
}

} // namespace

cv::Mat scanDistances(const cv::Mat& mask, const std::vector<ChamferMove>& moves, Border border, int depth,
                      Progress& progress) {
    cv::Mat map = newPixels(mask.size(), depth);
    const bool fits = depth == CV_16U ? scanDistancesInto<std::uint16_t>(map, mask, moves, border, progress)
                                      : scanDistancesInto<std::uint32_t>(map, mask, moves, border, progress);
    return fits ? map : cv::Mat();
}

cv::Mat scanBalls(const cv::Mat& weights, const std::vector<ChamferMove>& moves, Progress& progress) {
    cv::Mat balls = newPixels(weights.size(), weights.type());
    if (weights.depth() == CV_16U)
        scanBallsInto<std::uint16_t>(balls, weights, moves, progress);
    else
        scanBallsInto<std::uint32_t>(balls, weights, moves, progress);
    return balls;
}

} // namespace gyxel::distance
