#pragma once

#include "operators/learning/nuclei/nucleus_maps.h"

namespace gyxel::learning {

/// The mean probability of the pixels that are taken for nuclei, or 0 if there are none.
double confidenceOf(const NucleusMaps& maps);

/// Turns the maps into int32 labels of the size of the uint8 mask `valid`, numbered in raster order. Each clear peak of
/// the depth marks a nucleus, and a watershed shares the inside between them. Nuclei of fewer than `leastArea` pixels
/// are left out, and so is every pixel where `valid` is 0.
cv::Mat nucleusLabels(const NucleusMaps& maps, const cv::Mat& valid, double leastArea, Progress& progress);

} // namespace gyxel::learning
