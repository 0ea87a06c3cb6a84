#pragma once

#include "core/base/progress.h"

#include <opencv2/core/mat.hpp>

// Each of these takes float32 values and the mask of what is sample so far, and gives the mask of what stays sample.
// An empty matrix says that there is nothing to leave out.

namespace gyxel::detection {

/// Without the padding: areas of one exact value, the lowest or the highest of the image, that touch its border.
/// A background that is clipped to one value is not padding. It is recognised by what remains: many separate objects,
/// or one that is narrow, where padding leaves one wide field.
cv::Mat withoutPadding(const cv::Mat1f& values, const cv::Mat1b& sample, Progress& progress);

/// Without what lies outside a field stop or a dish: the field is convex, covers the middle of the image and a fifth of
/// its area, and is brighter than its surroundings along a sharp edge. A strip along that edge is left out too.
cv::Mat withoutSurroundings(const cv::Mat1f& values, const cv::Mat1b& sample, Progress& progress);

} // namespace gyxel::detection
