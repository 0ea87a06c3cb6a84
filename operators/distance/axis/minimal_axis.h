#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::distance {

/// A subset of the balls of `axis` that covers the same pixels of the image, and from which no ball can be removed.
/// Small balls are dropped first; a smaller subset may exist. Takes the metrics of `medialAxis`, and `pixelSide` as
/// `reverseDistance` does. The cost is the number of pixels plus the sum of the radii. Thiel 1994, §5.7.
cv::Mat minimalAxis(const cv::Mat& axis, const Metric& metric, Progress& progress, double pixelSide = 1);

} // namespace gyxel::distance
