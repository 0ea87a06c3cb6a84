#pragma once

#include "operators/common/samples.h"

namespace gyxel::detection {

/// The share of the pixels of `objects`, a mask, that are clipped: bright ones at the top of an 8 to 16-bit range (or
/// at 1, for floats), dark ones at 0. It is 0 for a mask or a drawing, whose background has no noise.
double saturatedShare(const cv::Mat& grey, const cv::Mat& objects, Objects polarity);

/// Whether a colour page is bright in all three channels within `sample`, as in transmitted light.
bool isBrightField(const cv::Mat& pixels, const cv::Mat& sample);

} // namespace gyxel::detection
