#pragma once

#include "operators/distance/maps/euclidean.h"

namespace gyxel::distance {

/// As `nearestBackground`, by handing moves on between 8-neighbours in four scans. Each move ends on the background,
/// but a few are longer than the shortest, by a small fraction of a pixel where pixels are square.
/// Danielsson 1980, after Manzanera's course.
Offsets danielssonOffsets(const cv::Mat& mask, Border border, cv::Size2d pixel, Progress& progress);

} // namespace gyxel::distance
