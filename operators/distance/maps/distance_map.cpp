#include "operators/distance/maps/distance_map.h"

#include "core/values/pixels.h"
#include "operators/common/lines.h"
#include "operators/common/samples.h"
#include "operators/distance/maps/chamfer_scan.h"
#include "operators/distance/maps/checks.h"
#include "operators/distance/maps/euclidean.h"
#include "operators/distance/maps/octagonal.h"
#include "operators/distance/maps/reverse_distance.h"
#include "operators/distance/metrics/conditions.h"
#include "operators/distance/metrics/cones.h"

namespace gyxel::distance {
namespace {

constexpr int int32Limit = std::numeric_limits<int>::max();

cv::Mat normMap(const cv::Mat& mask, const Metric& metric, Border border, Progress& progress) {
    const std::vector<ChamferMove> moves = essentialMoves(metric);
    for (const int depth : {CV_16U, CV_32S}) {
        Progress attempt(progress, depth == CV_16U ? 0 : 0.9, depth == CV_16U ? 0.9 : 1);
        if (cv::Mat map = scanDistances(mask, moves, border, depth, attempt); !map.empty())
            return map;
    }
    refuseOverflow();
}

template <class T>
void divideRoundingUp(cv::Mat_<T> map, int divisor, Progress& progress) {
    forEachLine(map.rows, progress, [&](int y) {
        std::for_each_n(map[y], map.cols, [=](T& value) { value = static_cast<T>((value + divisor - 1) / divisor); });
    });
}

cv::Mat sequenceMap(const cv::Mat& mask, const Metric& metric, Border border, Progress& progress) {
    const std::optional<Metric> norm = equivalentNorm(metric.sequence());
    if (!norm)
        return octagonalMap(mask, metric.sequence(), border, progress);
    cv::Mat map = normMap(mask, *norm, border, progress);
    if (map.depth() == CV_16U)
        divideRoundingUp<std::uint16_t>(map, norm->weight(1, 0), progress);
    else
        divideRoundingUp<std::int32_t>(map, norm->weight(1, 0), progress);
    return map;
}

/// Computes the map by a reverse transform, with the largest possible ball on each background pixel.
cv::Mat mapByBalls(const cv::Mat& mask, const Metric& metric, Border border, Progress& progress) {
    const int rim = border == Border::Background ? 1 : 0;
    const cv::Rect domain({rim, rim}, mask.size());
    cv::Mat1i weights(mask.rows + 2 * rim, mask.cols + 2 * rim, int32Limit);
    weights(domain).setTo(0, mask);
    const cv::Mat1i balls = reverseDistance(weights, metric, progress)(domain);
    cv::Mat1i map = newPixels(mask.size(), CV_32S);
    std::transform(balls.begin(), balls.end(), map.begin(), [](int left) {
        if (left == 0)
            refuseOverflow();
        return int32Limit - left;
    });
    return map;
}

cv::Mat narrowedWherePossible(const cv::Mat& map) {
    if (map.depth() == CV_16U)
        return map;
    double highest = 0;
    cv::minMaxLoc(map, nullptr, &highest);
    return highest < std::numeric_limits<std::uint16_t>::max() ? atDepth(map, CV_16U) : map;
}

} // namespace

cv::Mat distanceMap(const cv::Mat& mask, const Metric& metric, Border border, Progress& progress) {
    if (metric.family() == Metric::Family::Squared)
        return squaredMap(mask, border, progress);
    if (metric.family() == Metric::Family::Euclidean)
        return euclideanMap(mask, border, {1, 1}, progress);
    requireDistance(metric);
    requireBackground(mask, border);
    if (metric.family() == Metric::Family::Octagonal)
        return narrowedWherePossible(sequenceMap(mask, metric, border, progress));
    if (normProblem(metric).empty())
        return normMap(mask, metric, border, progress);
    return narrowedWherePossible(mapByBalls(mask, metric, border, progress));
}

} // namespace gyxel::distance
