#pragma once

#include "operators/skeleton/lines/bit_plane.h"
#include "operators/skeleton/lines/map_reader.h"

namespace gyxel::skeleton {

/// Cuts the two branches that run into the corners of a square-cut bar, if every object pixel beyond their fork stays
/// within `prune` + 3 pixels of the remaining balls (+ 8 under d4 and d8; proportionally less if `prune` is below 2).
/// It keeps the first pixels of one branch if that is needed. The loss is measured on `map` and may reach the bound, so
/// this must be the last step.
void cutCornerBranches(BitPlane& line, const MapReader& map, const Metric& metric, double prune,
                       const Progress& progress);

} // namespace gyxel::skeleton
