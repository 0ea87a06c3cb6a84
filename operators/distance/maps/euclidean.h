#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::distance {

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

/// What `nearestBackground` finds on square pixels, in half the memory.
class NearestPixels {
public:
    NearestPixels(const cv::Mat& mask, Border border, Progress& progress);

    cv::Size size() const { return codes_.size(); }
    cv::Point offset(cv::Point at) const {
        const auto code = static_cast<std::uint32_t>(codes_(at));
        return {static_cast<int>(code & ((1U << columnBits_) - 1)) - 1 - at.x,
                static_cast<int>(code >> columnBits_) - 1 - at.y};
    }

private:
    /// Row + 1 and column + 1 side by side, which 32 bits hold for any image within the limits.
    cv::Mat1i codes_;
    int columnBits_;
};

/// Replaces int32 `weights`, which are not negative, by their reverse transform under `squared`.
void growSquaredBalls(cv::Mat& weights, Progress& progress);

} // namespace gyxel::distance
