#pragma once

#include "core/values/metric.h"
#include "operators/skeleton/lines/bit_plane.h"

namespace gyxel::skeleton {

/// Adds the saddles to `line`, and paths of steepest ascent until each of its pixels that is no summit has a higher
/// neighbour in it, and each saddle has one on every side (Thiel 1994, §6.4.2). The line then joins all that the object
/// joins and goes round all its holes, as the paths of any Morse function do. `order` is `map` without terraces.
/// `looseEnds` holds at least the pixels of `line` that have no higher neighbour in it yet.
void addAscents(BitPlane& line, const BitPlane& looseEnds, const BitPlane& saddles, const cv::Mat& map,
                const cv::Mat& order, const Metric& metric, const Progress& progress);

} // namespace gyxel::skeleton
