#pragma once

#include <opencv2/core.hpp>

namespace gyxel {

/// 255 where no channel is NaN, infinite, or so large that it can only mark missing data, as 1e20 and the lowest float
/// do in some programs. The squares of the other values fit a float.
inline cv::Mat pixelsWithData(const cv::Mat& pixels) {
    if (pixels.depth() != CV_32F)
        return {pixels.size(), CV_8U, cv::Scalar(255)};
    constexpr double largest = 1e18;
    cv::Mat mask;
    cv::inRange(pixels, cv::Scalar::all(-largest), cv::Scalar::all(largest), mask);
    return mask;
}

} // namespace gyxel
