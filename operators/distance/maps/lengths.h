#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

namespace gyxel {

/// The raw `values` of a metric as float lengths, a pixel being `pixelWidth` wide. Those of `euclidean` are lengths
/// already.
cv::Mat lengthsOf(const cv::Mat& values, const Metric& metric, double pixelWidth, Progress& progress);

} // namespace gyxel
