#include "operators/distance/metrics/ball.h"

#include "core/base/limits.h"
#include "core/values/pixels.h"
#include "operators/distance/maps/distance_map.h"
#include "operators/distance/metrics/distance_formula.h"

#include <algorithm>
#include <cmath>

namespace gyxel::distance {

std::int64_t ballValue(const Metric& metric, double radius) {
    double raw = radius * radius;
    if (metric.family() == Metric::Family::Chamfer)
        raw = radius * metric.weight(1, 0);
    else if (metric.family() == Metric::Family::Chamfer3d)
        raw = radius * metric.weights3d().front();
    else if (metric.family() == Metric::Family::Octagonal)
        raw = radius;
    // A radius such as 2.2 is not exact in binary, and must still reach the raw value 11.
    return static_cast<std::int64_t>(std::min(raw * (1 + 1e-14), 1e18)) + 1;
}

cv::Point ballReach(const Metric& metric, std::int64_t value) {
    const auto bounded = [](std::int64_t reach) { return static_cast<int>(std::min(reach, 4 * maxSide)); };
    if (metric.family() == Metric::Family::Chamfer)
        return {bounded((value - 1) / metric.weight(1, 0)), bounded((value - 1) / metric.weight(0, 1))};
    if (metric.family() == Metric::Family::Chamfer3d)
        return cv::Point(1, 1) * bounded((value - 1) / metric.weights3d().front());
    const int reach = bounded(metric.family() == Metric::Family::Octagonal
                                  ? value - 1
                                  : static_cast<std::int64_t>(std::sqrt(static_cast<double>(value - 1))));
    return {reach, reach};
}

cv::Mat ballMask(const Metric& metric, std::int64_t value) {
    const DistanceFormula ruler(metric);
    const cv::Point reach = ballReach(metric, value);
    cv::Mat ball = newPixels({2 * reach.x + 1, 2 * reach.y + 1}, CV_8U);
    for (int y = 0; y <= reach.y; ++y) {
        std::uint8_t* centre = ball.ptr(reach.y + y, reach.x);
        for (int x = 0; x <= reach.x; ++x)
            centre[x] = centre[-x] = ruler.raw(x, y) < value ? 255 : 0;
        if (y > 0)
            std::copy_n(centre - reach.x, ball.cols, ball.ptr(reach.y - y));
    }
    return ball;
}

cv::Mat distancesToCentre(const cv::Mat& ball, const Metric& metric, Progress& progress) {
    cv::Mat1b aroundCentre(ball.size(), 255);
    aroundCentre(ball.rows / 2, ball.cols / 2) = 0;
    const cv::Mat everywhere = distanceMap(aroundCentre, metric, Border::Ignore, progress);
    cv::Mat distances = zeroPixels(ball.size(), everywhere.type());
    everywhere.copyTo(distances, ball);
    return distances;
}

} // namespace gyxel::distance
