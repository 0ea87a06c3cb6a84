#pragma once

#include "core/base/progress.h"
#include "operators/morphology/elements/element.h"
#include "operators/morphology/min_max/row_kernel.h"

namespace gyxel::morphology {

/// At each pixel x of one channel, the extremum of f(x + b) over the offsets b of `element`. Runs on all threads.
cv::Mat extremumOver(const cv::Mat& pixels, const Element& element, Extremum extremum, Border border,
                     Progress& progress);

} // namespace gyxel::morphology
