#pragma once

#include "operators/distance/maps/euclidean.h"

namespace gyxel::distance {

/// Approximates `nearestBackground` by propagating offsets between 8-neighbours in four scans. Each offset ends on the
/// background, but a few are too long, by a small fraction of a pixel. Danielsson 1980, after Manzanera's course.
Offsets danielssonOffsets(const cv::Mat& mask, Border border, cv::Size2d pixel, Progress& progress);

} // namespace gyxel::distance
