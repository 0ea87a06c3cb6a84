#pragma once

#include "operators/learning/nuclei/nucleus_maps.h"

namespace gyxel::learning {

/// A pixel is in a nucleus above this probability, which was chosen on the validation pictures.
inline constexpr double leastInside = 0.45;

/// The mean probability of the pixels that are taken for nuclei, or 0 if there are none.
double confidenceOf(const cv::Mat& inside);

/// Removes the objects of fewer than `leastArea` pixels in place, and numbers the others in raster order.
void dropSmallAndRenumber(cv::Mat1i labels, double leastArea);

/// Turns the maps into int32 labels of the size of the uint8 mask `valid`, numbered in raster order. Each clear peak of
/// the depth marks a nucleus, and a watershed shares the inside between them. Nuclei of fewer than `leastArea` pixels
/// are left out, and so is every pixel where `valid` is 0.
cv::Mat nucleusLabels(const NucleusMaps& maps, const cv::Mat& valid, double leastArea, Progress& progress);

} // namespace gyxel::learning
