#pragma once

#include "core/base/progress.h"
#include "operators/measure/statistics/distribution.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::measure {

/// As a channel number, it means the only channel of a grey image, or the luminance of a colour image (ITU-R BT.601).
inline constexpr int brightnessChannel = -1;

/// Counts the finite values of one channel where `mask` is non-zero, or everywhere if `mask` is empty. The result is
/// sorted and merged. The luminance of integer pixels is rounded.
std::vector<ValueCount> valueCountsOf(const cv::Mat& pixels, int channel, const cv::Mat& mask, Progress& progress);

/// `binned` for the brightness of those pixels.
std::vector<HistogramBin> binnedPixels(const cv::Mat& pixels, const cv::Mat& mask, const Binning& binning,
                                       int maxUnitBins, Progress& progress);

/// The values of one channel at `count` even steps from `from` to `to`, through a page or the slices of a volume. They
/// are interpolated linearly, and averaged over `width` parallel lines that lie a pixel apart in the slices. NaN values
/// and points outside the image are left out of the average.
std::vector<double> valuesThrough(const std::vector<cv::Mat>& slices, int channel, cv::Point3d from, cv::Point3d to,
                                  int count, int width, Progress& progress);

} // namespace gyxel::measure
