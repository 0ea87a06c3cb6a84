#pragma once

#include "core/values/regions.h"

#include <string_view>

namespace gyxel {

using RegionPath = std::vector<cv::Point2d>;

/// No point of a region lies farther from the origin, along x or along y.
inline constexpr double maxRegionCoordinate = 1e9;

/// "rectangle", "ellipse", "polygon", "line" or "points".
std::string_view name(Region::Shape shape);
/// Whether it is a rectangle, an ellipse or a polygon.
bool enclosesArea(const Region& region);
/// The smallest upright rectangle around the points. It is empty if there are none.
cv::Rect2d boundsOf(const std::vector<RegionPath>& paths);
/// The region's paths, with a rectangle or an ellipse as a ring. That of an ellipse is within 0.01 pixels of it, up to
/// a radius of 100,000 pixels.
std::vector<RegionPath> outlineOf(const Region& region);

/// The indices of the regions that lie on a page. If the image lacks an axis, and the regions name only one position on
/// it, that position does not count: a region that was drawn on slice 7 serves the projection of the stack.
std::vector<std::size_t> regionsOnPage(const Regions& regions, const Axes& axes, int page);
/// The number of each region in a label image: its own, or else the next one from 1 that no region has.
std::vector<int> labelsOf(const Regions& regions);

} // namespace gyxel
