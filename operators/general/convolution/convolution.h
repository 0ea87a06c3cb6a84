#pragma once

#include <opencv2/core/mat.hpp>

#include <string>

namespace gyxel::general {

/// Reads rows such as "1 2 1/2 4 2" as doubles. Throws `UsageError`.
cv::Mat parseKernel(const std::string& text);

/// The sum of f(x − b) k(b), computed in double precision and given as float32. The image is mirrored at its border.
/// With `normalize`, the weights are divided by their sum, unless that is 0.
cv::Mat convolve(const cv::Mat& pixels, const cv::Mat& kernel, bool normalize);

} // namespace gyxel::general
