#pragma once

#include "core/base/progress.h"
#include "operators/common/samples.h"

namespace gyxel::general {

/// The mask of the samples above `level`; for dark objects, of those at or below it. NaN is never object.
cv::Mat maskAtLevel(const cv::Mat& grey, double level, Objects objects);

/// The mask of the samples that are brighter, or darker, by more than `offset` than the mean of the square of side
/// 2 `radius` + 1 around them. The image is mirrored at its border. With a `region`, only its pixels take part.
cv::Mat localThreshold(const cv::Mat& grey, int radius, double offset, Objects objects, const cv::Mat& region = {},
                       int slices = 1);

/// The 8-connected (in joined slices, 26-connected) objects at the `weak` level that contain a pixel of an object at
/// `level`.
cv::Mat hysteresisMask(const cv::Mat& grey, double level, double weak, Objects objects, Progress& progress,
                       const cv::Mat& region = {}, int slices = 1);
/// The value halfway between `level` and the mean of the background of all pages.
double weakLevel(const Image& grey, double level, Objects objects);

/// The samples of `grey` under a mask, as one row; an empty matrix if there are none.
cv::Mat pixelsInside(const cv::Mat& grey, const cv::Mat& region);

} // namespace gyxel::general
