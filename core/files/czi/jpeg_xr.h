#pragma once

#include <opencv2/core/mat.hpp>

#include <string_view>

namespace gyxel {

/// A JPEG XR file as grey or RGB pixels of this `size` and OpenCV `type`. Its own size may differ by `tolerance`
/// pixels, which are cropped or filled with 0. Throws `Error` if it is damaged or something else, or if jxrlib is
/// missing. jxrlib aborts or writes out of bounds on damaged data, so it runs in a child process.
cv::Mat decodeJpegXr(std::string_view stream, cv::Size size, int type, int tolerance);

} // namespace gyxel
