#pragma once

#include "operators/measure/shapes/outline.h"

#include <span>

namespace gyxel::measure {

/// The pixels `begin` ≤ x < `end` of row `y`.
struct RowRun {
    int y = 0;
    int begin = 0;
    int end = 0;
};

/// The length of a loop: each pixel side counts by its projection on the smoothed tangent. Unbiased on lines of any
/// slope and on discs of any size; a right-angled corner loses about half a pixel.
/// After Coeurjolly, Flin, Teytaud and Tougne 2003.
double loopLength(const Outlines& outlines, const Loop& loop, cv::Size2d pixel);
bool boundsHole(const Outlines& outlines, const Loop& loop);

struct Calipers {
    double longest = 0;
    double shortest = 0;
};

/// The extreme Feret diameters of the pixels, taken as rectangles. `runs` are in raster order, and not empty.
Calipers calipersOf(std::span<const RowRun> runs, cv::Size2d pixel);
/// How many pixel centres lie in the convex hull of the centres of `runs`. Exact, by Pick's theorem.
std::int64_t convexPixels(std::span<const RowRun> runs);

/// For each pixel, the number of rows to the nearest pixel of another value in its column, or to outside the frame.
cv::Mat rowsToOtherLabel(const cv::Mat& labels, Progress& progress);
/// The greatest Euclidean distance from a pixel centre of one label's `runs` to a centre outside it. Exact.
double inscribedRadiusOf(std::span<const RowRun> runs, const cv::Mat& rowsToOther, cv::Size2d pixel);

} // namespace gyxel::measure
