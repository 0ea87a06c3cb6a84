#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::distance {

/// The centres of the maximal balls of `map` with their values, and 0 elsewhere, in the type of `map`. A ball is
/// maximal if no other pixel's ball contains it; the image border does not clip balls. Refuses a `map` that is not the
/// `distanceMap` of its own non-zero pixels. Exact at every radius for chamfer norms and the Euclidean metrics (on
/// square pixels); refuses other metrics. Thiel 1994, ch. 5; Remy and Thiel 2002, 2005; Normand and Évenou 2008.
cv::Mat medialAxis(const cv::Mat& map, const Metric& metric, Border border, Progress& progress);

/// Throws an `Error` with the reason, unless `medialAxis` takes this metric.
void requireExactAxis(const Metric& metric);

} // namespace gyxel::distance
