#pragma once

#include "core/base/progress.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::measure {

/// A mask of tall pixels on a grid of `rows` rows, which is at least as many as it has. The steps between its rows
/// become slopes, so that they are not taken for notches. Objects and holes keep their connections, and the new row
/// under the centre of an old one is a copy of it.
cv::Mat stretchedMask(const cv::Mat& mask, int rows, Progress& progress);

/// The int32 labels of a stretched mask, back on its `rows` rows. Tall pixels with a cut through their middle are
/// shared.
cv::Mat unstretchedLabels(const cv::Mat& labels, int rows);

} // namespace gyxel::measure
