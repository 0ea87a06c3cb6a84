#pragma once

#include "operators/common/runs.h"
#include "operators/measure/shapes/outline.h"

#include <span>

namespace gyxel::measure {

/// The sum of the pixel sides of a loop, each projected on the smoothed tangent (Coeurjolly, Flin, Teytaud and Tougne
/// 2003). It is unbiased for lines and discs; a right angle loses about half a pixel.
double loopLength(const Outlines& outlines, const Loop& loop, cv::Size2d pixel);
bool boundsHole(const Outlines& outlines, const Loop& loop);

/// The leftmost and the rightmost pixel of each row of `runs`, which are in raster order, and not empty.
std::vector<cv::Point> rowEndsOf(std::span<const RowRun> runs);

struct Calipers {
    double longest = 0;
    double shortest = 0;
};

/// The extreme Feret diameters of the pixels, taken as rectangles.
Calipers calipersOf(const std::vector<cv::Point>& rowEnds, cv::Size2d pixel);
/// How many pixel centres lie in the convex hull of `rowEnds`. Exact, by Pick's theorem.
std::int64_t convexPixels(const std::vector<cv::Point>& rowEnds);

} // namespace gyxel::measure
