#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::distance {

// The two scans of Rosenfeld and Pfaltz, arranged for vector instructions and two threads. Moves commute, so the
// horizontal ones are made first. After that, a row depends only on earlier rows. One scan runs down while the other
// runs up, and they swap halves of the image when they meet. This finds every path that only descends or only climbs,
// and under a norm one such path is a shortest one.

/// The distance map of `mask` in `depth` (CV_16U or CV_32S); empty if a value does not fit.
cv::Mat scanDistances(const cv::Mat& mask, const std::vector<ChamferMove>& moves, Border border, int depth,
                      Progress& progress);

/// The reverse transform of `weights`, which are uint16, or int32 and not negative.
cv::Mat scanBalls(const cv::Mat& weights, const std::vector<ChamferMove>& moves, Progress& progress);

} // namespace gyxel::distance
