#pragma once

#include "operators/measure/fibres/fibres.h"

namespace gyxel::measure {

/// Paints each fibre as a band along its centre line, within the uint8 `mask`. The result is int32 labels, numbered
/// from 1. Where fibres cross, the longer one lies on top.
cv::Mat paintFibreBands(const std::vector<TracedFibre>& fibres, const cv::Mat& mask, Progress& progress);

/// The same with no mask. Where fibres cross, the one whose edges are longer and less broken lies on top.
cv::Mat paintLayeredBands(const std::vector<TracedFibre>& fibres, cv::Size imageSize, Progress& progress);

/// Sets `crossings` to the number of other fibres whose bands lie on the centre line.
void countCrossings(std::vector<TracedFibre>& fibres, cv::Size imageSize, Progress& progress);

} // namespace gyxel::measure
