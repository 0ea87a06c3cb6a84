#pragma once

#include "core/values/region_shapes.h"

namespace gyxel {

/// ImageJ's areas and all of QuPath's shapes have (0, 0) at the top left corner of the image. This is where the centre
/// of the first pixel lies for them.
inline const cv::Point2d firstPixelCentre(0.5, 0.5);

void moveRegion(Region& region, cv::Point2d offset);
/// Throws an `Error` unless the region has paths, each path has points, each point is within `maxRegionCoordinate`,
/// and no position is negative.
void checkRegion(const Region& region);

} // namespace gyxel
