#pragma once

#include "operators/measure/fibres/fibres.h"

namespace gyxel::measure {

/// The relative drop of `contrast`, which is 0 on the background, across the fainter of the two edges of a fibre. For
/// each edge it takes the 67th percentile along the fibre, because other fibres hide parts of it. A true fibre gives
/// nearly 1. The bright rim of a fibre that the threshold has otherwise missed gives nearly 0.
double edgeDrop(const TracedFibre& fibre, const cv::Mat& contrast);

} // namespace gyxel::measure
