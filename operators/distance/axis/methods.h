#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

#include <optional>

namespace gyxel::distance {

/// `medialAxis` under a chamfer norm, for a map of uint16 or int32.
cv::Mat normAxis(const cv::Mat& map, const Metric& norm, Border border, Progress& progress);
/// `medialAxis` under `squared` or `euclidean`.
cv::Mat euclideanAxis(const cv::Mat& map, const Metric& metric, Border border, Progress& progress);

/// A pixel of the open disc of `value` around the origin that is outside the one of `other` around `move`, if any.
std::optional<cv::Point> uncoveredPixel(std::int64_t value, cv::Point move, std::int64_t other);

} // namespace gyxel::distance
