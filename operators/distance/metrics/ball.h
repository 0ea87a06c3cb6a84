#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

#include <cstdint>

namespace gyxel::distance {

/// The raw value whose open ball contains the pixels up to `radius` pixel widths from its centre: 11 for a radius of 2
/// under 5-7-11. Here and below, `euclidean` counts as `squared`.
std::int64_t ballValue(const Metric& metric, double radius);

/// How far the open ball {q : d(0, q) < value} reaches along x and along y. `value` is at least 1.
cv::Point ballReach(const Metric& metric, std::int64_t value);

/// That ball as a mask of odd size, with no empty margin. Refuses a metric that is not a distance.
cv::Mat ballMask(const Metric& metric, std::int64_t value);

/// The distance from each pixel of `ball` to its centre, in the sample type of `distanceMap`; 0 outside the ball.
cv::Mat distancesToCentre(const cv::Mat& ball, const Metric& metric, Progress& progress);

} // namespace gyxel::distance
