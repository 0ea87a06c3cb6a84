#pragma once

#include "operators/measure/fibres/fibres.h"

namespace gyxel::measure {

/// Paints each fibre as a band along its centre line, within the uint8 `mask`. The result is int32 labels, numbered
/// from 1. Where fibres cross, the longer one lies on top.
cv::Mat paintFibreBands(const std::vector<TracedFibre>& fibres, const cv::Mat& mask, Progress& progress);

} // namespace gyxel::measure
