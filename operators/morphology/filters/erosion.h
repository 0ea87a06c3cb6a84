#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"
#include "operators/morphology/elements/layered_element.h"

namespace gyxel::morphology {

// These take one channel of any sample type, and are exact. The method is chosen for speed and changes no result:
//  - a small element reads the image once for each of its offsets;
//  - chord tables (Urbach and Wilkinson 2008) cost two reads for each pixel and chord of the element;
//  - van Herk's recurrence (1992) handles the chords that repeat, as in rectangles and lines;
//  - masks of 0 and 255 are packed eight pixels to a byte, and then use one of the last two methods.
// In a volume, each different layer of the element filters each slice once, and the results are combined along z.
// `Border::Ignore` skips the pixels outside the image, and `Border::Background` takes them as 0. NaN pixels are skipped
// too, and stay NaN. Where no pixel is left, erosion gives the type's highest value and dilation its lowest.

/// The minimum of f(x + b) over the offsets b of `element`.
cv::Mat erode(const cv::Mat& pixels, const LayeredElement& element, Border border, Progress& progress);
/// The maximum of f(x − b).
cv::Mat dilate(const cv::Mat& pixels, const LayeredElement& element, Border border, Progress& progress);

} // namespace gyxel::morphology
