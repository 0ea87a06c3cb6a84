#pragma once

#include "core/base/progress.h"
#include "operators/common/joined_slices.h"
#include "operators/common/samples.h"

namespace gyxel::general {

/// The smooth background behind objects narrower than a disc of `radius`, in the image's sample type. It is never above
/// the image for bright objects, and never below it for dark ones. An opening by that disc after the image's tilt is
/// taken out, on a reduced copy, so the time does not depend on the radius. The samples must be finite. After Sternberg
/// 1983, with a flat disc for the ball.
cv::Mat estimateBackground(const cv::Mat& pixels, double radius, Objects objects);

/// The same for the joined slices of a volume, with a ball that is round in calibrated units.
cv::Mat estimateVolumeBackground(const cv::Mat& joined, const Slicing& slicing, double radius, Objects objects,
                                 Progress& progress);

/// `pixels` on an even background: 0 for bright objects, and the highest value of `background` for dark ones.
cv::Mat subtractBackground(const cv::Mat& pixels, const cv::Mat& background, Objects objects, Progress& progress);

} // namespace gyxel::general
