#pragma once

#include "core/base/progress.h"
#include "core/values/pixels.h"

namespace gyxel {

/// The discrete Fourier transform of complex pixels (CV_64FC2), unscaled, with frequency 0 moved to (⌊w/2⌋, ⌊h/2⌋).
/// Any size takes time n log n: sides with a large prime factor go through Bluestein's chirp.
cv::Mat fourierTransform(const cv::Mat& complex, Progress& progress);
/// Undoes `fourierTransform`.
cv::Mat inverseFourierTransform(const cv::Mat& spectrum, Progress& progress);

} // namespace gyxel
