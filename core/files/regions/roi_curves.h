#pragma once

#include "core/values/region_shapes.h"

// The curves of ImageJ as straight segments, placed as ImageJ places them, so that they enclose the same pixels.

namespace gyxel::roi {

/// Continues `path` by a Bézier curve through two or three more control points, to within 0.01 pixels.
void addBezier(RegionPath& path, RegionPath controls);
RegionPath roundedRectangle(const cv::Rect2d& box, double cornerDiameter);
/// The cubic spline through `knots`, whose parameter grows by the root of the distance between them.
RegionPath splineThrough(const RegionPath& knots, bool isClosed);

} // namespace gyxel::roi
