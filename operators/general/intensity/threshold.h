#pragma once

#include "core/values/pixels.h"

namespace gyxel {

enum class LevelRule {
    Otsu,     ///< The greatest variance between the two classes (Otsu 1979).
    Triangle, ///< The bin farthest below the line from the peak to the end of the longer tail (Zack et al. 1977).
    Li,       ///< The least cross entropy, by iteration (Li and Tam 1998).
};

/// The highest value of the darker class. Integers that span up to 65536 values are counted exactly, and others in
/// 65536 bins; the triangle looks at 256 bins. NaN and infinities are left out.
double automaticLevel(const cv::Mat& grey, LevelRule rule);

enum class Objects { Bright, Dark };

/// The mask of the samples above `level`; for dark objects, of those at or below it. NaN is never object.
cv::Mat maskAtLevel(const cv::Mat& grey, double level, Objects objects);

/// The mask of the samples that are brighter, or darker, by more than `offset` than the mean of the square of side
/// 2 `radius` + 1 around them. The image is mirrored at its frame.
cv::Mat localThreshold(const cv::Mat& grey, int radius, double offset, Objects objects);

/// The 8-connected parts of the mask `weak` that hold a pixel of the mask `strong` (Canny 1986).
cv::Mat hysteresis(const cv::Mat& strong, const cv::Mat& weak);

} // namespace gyxel
