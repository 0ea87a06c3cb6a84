#pragma once

#include <opencv2/core/mat.hpp>

namespace gyxel::general {

/// Whether `level` cuts through noise, and not between two materials: many values lie midway between the means of the
/// two sides, and neighbours are on different sides nearly as often as chance would put them. Only the pixels of
/// `region` count, or all if it is empty. A large image is sampled, so the cost is small and fixed.
bool cutsNoise(const cv::Mat& grey, const cv::Mat& region, double level);

} // namespace gyxel::general
