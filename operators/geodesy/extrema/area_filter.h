#pragma once

#include "operators/geodesy/extrema/extrema.h"

namespace gyxel::geodesy {

/// Lowers each peak to the highest level at which it covers at least `area` pixels: the area opening, or for
/// `Peak::Minimum` the area closing (Vincent 1993). Takes one channel of any sample type, and refuses NaN.
/// One flood, after Nistér and Stewénius 2008: linear time for 8 and 16 bits, and n log n at worst for the others.
/// Bands of rows go on all threads where `area` is small compared with their height.
cv::Mat areaFilter(const cv::Mat& pixels, Peak peak, int area, Adjacency adjacency, Progress& progress);

} // namespace gyxel::geodesy
