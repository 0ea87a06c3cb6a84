#pragma once

#include "core/values/metric.h"
#include "operators/skeleton/lines/bit_plane.h"

namespace gyxel::skeleton {

/// Adds the saddles and paths of steepest ascent to `line`, until each of its pixels is a maximum or has a higher
/// neighbour in it, and each saddle has one on every side (§6.4.2). By Morse theory, the line then connects all that
/// the object connects, and goes around all its holes. `order` is `map` with its ties broken. `looseEnds` must include
/// the pixels of `line` that have no higher neighbour in it yet.
void addAscents(BitPlane& line, const BitPlane& looseEnds, const BitPlane& saddles, const cv::Mat& map,
                const cv::Mat& order, const Metric& metric, const Progress& progress);

} // namespace gyxel::skeleton
