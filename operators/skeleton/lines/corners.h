#pragma once

#include "operators/skeleton/lines/bit_plane.h"
#include "operators/skeleton/lines/relief.h"

namespace gyxel::skeleton {

/// Cuts the two branches that run into the corners of a square-cut bar, if no object pixel beyond their fork then lies
/// more than `prune` + 3 pixels from the balls that stay, or + 8 under d4 and d8; under a `prune` of 2 the allowance
/// shrinks in proportion. The first pixels of one branch stay where that is what it takes. The loss is measured on
/// `map` and may use up the whole bound, so no step that moves or removes pixels may follow.
void cutCornerBranches(BitPlane& line, const Relief& map, const Metric& metric, double prune, const Progress& progress);

} // namespace gyxel::skeleton
