#pragma once

#include <opencv2/core/mat.hpp>

namespace gyxel::morphology {

// The set operations, extended to grey values. They take single channels of one size and sample type.

/// The minimum and the maximum of each pair of pixels. The result is NaN if either pixel is NaN.
cv::Mat intersectionOf(const cv::Mat& a, const cv::Mat& b);
cv::Mat unionOf(const cv::Mat& a, const cv::Mat& b);
/// The maximum minus the minimum.
cv::Mat symmetricDifference(const cv::Mat& a, const cv::Mat& b);
/// Reverses the order of the values: integers have their bits inverted, and floats their sign.
cv::Mat complemented(const cv::Mat& pixels);

} // namespace gyxel::morphology
