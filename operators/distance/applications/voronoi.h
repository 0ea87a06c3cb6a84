#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::distance {

/// For each pixel the label of a nearest non-zero pixel of `seeds` (int32); all 0 if there is none. Exact, in linear
/// time. Under a chamfer mask a tie goes to the lowest label; under the other metrics it is broken the same way on
/// every run. Only `euclidean` uses the size of a `pixel`. Thiel 1994, §2.5.2.
cv::Mat voronoi(const cv::Mat& seeds, const Metric& metric, cv::Size2d pixel, Progress& progress);

} // namespace gyxel::distance
