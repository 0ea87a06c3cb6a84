#pragma once

#include <opencv2/core/mat.hpp>

namespace gyxel::detection {

/// A polynomial surface through the background of `values`, which has bright objects up to `radius` on it. It is fitted
/// first to the lower values of each part of the image, so that neither objects nor dark dust move it, and then, up to
/// degree 6, to all values within `noise` of it.
cv::Mat1f fitIllumination(const cv::Mat1f& values, const cv::Mat1b& valid, const cv::Mat1f& noise, double radius);

} // namespace gyxel::detection
