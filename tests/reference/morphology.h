#pragma once

#include "core/values/metric.h"

#include <opencv2/core.hpp>

namespace gyxel::reference {

/// Seeded noise of an OpenCV `type`, with about `levels` values spread over the type's range, negative ones included.
cv::Mat randomLevels(cv::Size size, int type, int levels, int seed);

/// The minimum of f(x + b) and the maximum of f(x − b), offset by offset. `element` is a mask with its origin at
/// (⌊w/2⌋, ⌊h/2⌋). NaN is left out, and stays.
cv::Mat erosion(const cv::Mat& pixels, const cv::Mat& element, Border border = Border::Ignore);
cv::Mat dilation(const cv::Mat& pixels, const cv::Mat& element, Border border = Border::Ignore);

/// Where all of `hits` are object and all of `misses` background.
cv::Mat matches(const cv::Mat& mask, const std::vector<cv::Point>& hits, const std::vector<cv::Point>& misses,
                Border border);

/// Zhang and Suen's thinning, condition by condition as Lingrand (2016) lists them.
cv::Mat lingrandThinning(const cv::Mat& mask);

/// Labels in raster order of first pixels, by one flood fill after another.
cv::Mat floodLabels(const cv::Mat& mask, Connectivity connectivity);

} // namespace gyxel::reference
