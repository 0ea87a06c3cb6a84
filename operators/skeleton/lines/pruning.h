#pragma once

#include "operators/skeleton/lines/bit_plane.h"
#include "operators/skeleton/lines/map_reader.h"

namespace gyxel::skeleton {

/// Cuts each outer branch whose balls, and those of the branches already cut from it, protrude from the ball of its
/// branch point by at most `tolerance` pixels (§6.5.2). A branch that stays keeps a ball that protrudes farther. It
/// loses only a tip that runs down the slope of the map. Coarse metrics get a larger tolerance, for the gap between
/// their balls and a round cap. May leave redundant corner pixels.
void pruneBranches(BitPlane& line, const MapReader& values, const Metric& metric, double tolerance,
                   const Progress& progress);

} // namespace gyxel::skeleton
