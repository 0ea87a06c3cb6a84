#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::distance {

/// Centres of the maximal balls of `map`, each keeping its value; 0 elsewhere, in the type of `map`.
/// A ball is maximal if the ball of no other pixel holds it; balls are not cut by the frame. Refuses a `map` other
/// than `distanceMap` gives for its non-zero pixels under this metric and border. Exact at every radius for chamfer
/// norms and the Euclidean metrics (on square pixels); refuses the others. Thiel 1994, ch. 5; Remy and Thiel 2002,
/// 2005; Normand and Évenou 2008.
cv::Mat medialAxis(const cv::Mat& map, const Metric& metric, Border border, Progress& progress);

/// Throws an `Error` with the reason, unless `medialAxis` takes this metric.
void requireExactAxis(const Metric& metric);

} // namespace gyxel::distance
