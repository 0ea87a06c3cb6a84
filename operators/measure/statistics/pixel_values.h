#pragma once

#include "core/base/progress.h"
#include "operators/measure/statistics/distribution.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::measure {

/// Stands for a channel: the only one of a grey image, or the luminance of a colour image (ITU-R BT.601).
inline constexpr int brightnessChannel = -1;

/// The finite values of one channel, merged; only where `mask` is non-zero, unless that is empty.
/// The luminance of whole numbers is rounded.
std::vector<ValueCount> valueCountsOf(const cv::Mat& pixels, int channel, const cv::Mat& mask, Progress& progress);

/// The values of one channel at `count` even steps from `from` to `to`, interpolated bilinearly, and averaged over
/// `width` parallel lines a pixel apart. What lies outside the frame or is no number is left out of the average.
std::vector<double> valuesAlong(const cv::Mat& pixels, int channel, cv::Point2d from, cv::Point2d to, int count,
                                int width, Progress& progress);

} // namespace gyxel::measure
