#pragma once

#include "operators/measure/fibres/fibres.h"

namespace gyxel::measure {

/// int32 labels: each fibre as a band along its centreLine, within the uint8 `mask`, numbered from 1. Where fibres
/// cross, the longer lies on top.
cv::Mat paintFibreBands(const std::vector<TracedFibre>& fibres, const cv::Mat& mask, Progress& progress);

} // namespace gyxel::measure
