#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::distance {

/// For each position of the centre (⌊w/2⌋, ⌊h/2⌋) of `pattern`, the mean distance from its pixels to the nearest pixel
/// of `edges`, as float; under `squared`, the root mean square. Both are uint8 masks. The pattern may extend beyond the
/// image, where there are no edges. Sums are exact; under `euclidean` each length is first rounded to 1/4096 pixel.
/// Refuses an empty mask, and a pattern larger than the image. Barrow et al. 1977; Thiel 1994, §2.5.
cv::Mat matchScores(const cv::Mat& edges, const cv::Mat& pattern, const Metric& metric, cv::Size2d pixel,
                    Progress& progress);

/// Up to `count` local minima of float `scores`, lowest first and then in raster order, each at least `spacing` pixels
/// from all before it.
std::vector<cv::Point> bestMatches(const cv::Mat& scores, int count, int spacing);

} // namespace gyxel::distance
