#pragma once

#include "operators/common/samples.h"

namespace gyxel {

/// The mask of the samples above `level`; for dark objects, of those at or below it. NaN is never object.
cv::Mat maskAtLevel(const cv::Mat& grey, double level, Objects objects);

/// The mask of the samples that are brighter, or darker, by more than `offset` than the mean of the square of side
/// 2 `radius` + 1 around them. The image is mirrored at its frame.
cv::Mat localThreshold(const cv::Mat& grey, int radius, double offset, Objects objects);

} // namespace gyxel
