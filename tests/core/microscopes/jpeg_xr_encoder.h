#pragma once

#include <opencv2/core/mat.hpp>

#include <string>

namespace gyxel::test {

/// A JPEG XR file with no loss. `format` is the last byte of the id of its pixel format, in which `pixels` must be.
std::string encodeJpegXr(const cv::Mat& pixels, int format);

} // namespace gyxel::test
