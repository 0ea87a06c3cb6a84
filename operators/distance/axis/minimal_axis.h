#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::distance {

/// The balls of `axis` that cover the same pixels of the frame, and of which none can be spared. Small balls are
/// dropped first; the result is irreducible, though not always the smallest such set. Takes the metrics of
/// `medialAxis`, and `pixelSide` as `reverseDistance` does. Costs the pixels plus the sum of the radii.
/// Thiel 1994, §5.7.
cv::Mat minimalAxis(const cv::Mat& axis, const Metric& metric, Progress& progress, double pixelSide = 1);

} // namespace gyxel::distance
