#pragma once

#include "core/base/progress.h"
#include "core/values/value_range.h"

namespace gyxel::general {

// These two use one range for all pages: that of the type for 8 and 16 bits, and that of the values otherwise.

/// The negative. In an image of 0 and one other value, the two are swapped.
Image inverted(const Image& image);
/// Each value's position in the range, raised to the power `gamma`.
Image gammaCorrected(const Image& image, double gamma);

// These take one page. They keep 8 and 16 bits, and give float32 from 0 to 1 for other types, unless stated.

/// The range of the finite values, without the `share` of them at each end.
ValueRange centralRange(const Image& image, double share, Progress& progress);
/// `range` mapped linearly onto black to white.
Image stretched(const Image& image, ValueRange range);
/// Histogram equalization, in at most 65536 bins.
cv::Mat equalizeGlobally(const Image& image, Progress& progress);
/// CLAHE (Zuiderveld 1994) in tiles about `tile` pixels wide. Always gives 8 bits, and refuses NaN.
cv::Mat equalizeLocally(const cv::Mat& pixels, int tile, double limit);

} // namespace gyxel::general
