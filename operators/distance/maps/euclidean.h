#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

namespace gyxel {

// These transforms are exact and run on all threads, in time all but linear. A mask is uint8; `Border::Ignore` is
// refused with no background. Columns first, then the lower envelope of each row (Saito and Toriwaki 1994).

/// The Euclidean distance to the background as float, for pixels of size `pixel`, which may be oblong.
cv::Mat euclideanMap(const cv::Mat& mask, Border border, cv::Size2d pixel, Progress& progress);

/// The squared Euclidean distance in pixels, as int32. Refuses a value beyond that type.
cv::Mat squaredMap(const cv::Mat& mask, Border border, Progress& progress);

/// The move from each pixel to a nearest background pixel, as int32; (0, 0) on the background.
struct Offsets {
    cv::Mat dx;
    cv::Mat dy;
};

/// Of several nearest pixels it takes the leftmost, then the upper. With `Border::Background` that may lie just
/// outside the frame.
Offsets nearestBackground(const cv::Mat& mask, Border border, cv::Size2d pixel, Progress& progress);

/// The reverse transform under `squared`, of int32 `weights` that are not negative.
cv::Mat squaredBalls(const cv::Mat& weights, Progress& progress);

} // namespace gyxel
