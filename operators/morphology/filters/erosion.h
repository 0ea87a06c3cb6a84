#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"
#include "operators/morphology/elements/element.h"

namespace gyxel::morphology {

// These take one channel of any sample type, and are exact. The method is picked for speed and changes no result:
//  - chord tables (Urbach and Wilkinson 2008) cost two reads a pixel for each chord of the element;
//  - van Herk's recurrence (1992) takes over the chords that repeat, as in rectangles and lines;
//  - masks of 0 and 255 go through either of these eight pixels to the byte.
// `Border::Ignore` leaves out what lies outside the frame, and `Border::Background` takes it as 0. NaN pixels are left
// out too, and stay NaN. Where nothing is left, erosion gives the highest value of the type and dilation the lowest.

/// The minimum of f(x + b) over the offsets b of `element`.
cv::Mat erode(const cv::Mat& pixels, const Element& element, Border border, Progress& progress);
/// The maximum of f(x − b).
cv::Mat dilate(const cv::Mat& pixels, const Element& element, Border border, Progress& progress);

} // namespace gyxel::morphology
