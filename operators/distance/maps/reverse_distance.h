#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::distance {

/// At each pixel p the maximum of weights(q) − d(p, q), or 0. It is non-zero exactly on the union of the open balls.
/// `weights` are raw values of any sample type; a fraction is rounded up, which gives the same ball. The result is
/// uint16 or int32. Exact, in linear time. Thiel 1994, §2.4.3.
///
/// Under `euclidean` the weights are lengths, on square pixels of side `pixelSide`. The result is then the float root
/// of weights(q)² − d(p, q)². Radii of 2,048 pixels or more are refused, since floats are too coarse for them.
cv::Mat reverseDistance(const cv::Mat& weights, const Metric& metric, Progress& progress, double pixelSide = 1);

/// A new int32 image of the raw values that have the same balls as `weights`; under `euclidean`, those of
/// `squared`. Refuses a weight that is negative, NaN or beyond int32.
cv::Mat integerWeights(const cv::Mat& weights, const Metric& metric, double pixelSide);

} // namespace gyxel::distance
