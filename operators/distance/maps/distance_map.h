#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::distance {

/// The distance from each non-zero pixel of `mask` (uint8) to the background, in the raw values of `metric`: uint16
/// where they fit, else int32. `squared` always gives int32, and `euclidean` float lengths in pixels.
/// Exact, in linear time. Refuses a metric that is not a distance, a value beyond int32, and `Border::Ignore` with no
/// background. Rosenfeld and Pfaltz 1966; Thiel 1994, §2.4.
cv::Mat distanceMap(const cv::Mat& mask, const Metric& metric, Border border, Progress& progress);

} // namespace gyxel::distance
