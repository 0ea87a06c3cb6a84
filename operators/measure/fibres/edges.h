#pragma once

#include "operators/measure/fibres/fibres.h"

namespace gyxel::measure {

/// By what share `contrast`, which is 0 on the background, falls across the fainter of a fibre's two edges. Each edge
/// is judged where it is clearer than in two thirds of its length, since other fibres hide the rest. A true fibre gives
/// a value near 1. The bright rim of a fibre that the threshold has otherwise missed gives one near 0.
double edgeDrop(const TracedFibre& fibre, const cv::Mat& contrast);

} // namespace gyxel::measure
