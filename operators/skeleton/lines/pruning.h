#pragma once

#include "operators/skeleton/lines/bit_plane.h"
#include "operators/skeleton/lines/relief.h"

namespace gyxel::skeleton {

/// Cuts each outer branch whose balls, with those of the branches already cut from it, jut out of the ball of its
/// branch point by at most `tolerance` pixels (Thiel 1994, §6.5.2). A branch that stays runs on to a ball that juts out
/// farther, and keeps its length, except for a last stretch that runs down the slope of the map and adds almost
/// nothing. Coarse metrics get more leeway, for the gap between their balls and a round cap. May leave spare corners.
void pruneBranches(BitPlane& line, const Relief& relief, const Metric& metric, double tolerance,
                   const Progress& progress);

} // namespace gyxel::skeleton
