#pragma once

#include "operators/skeleton/lines/bit_plane.h"
#include "operators/skeleton/lines/relief.h"

namespace gyxel::skeleton {

/// Removes the simple pixels of 2×2 blocks, then those of corners, the lowest first (Thiel 1994, §6.5.1). It shortens
/// no branch, and leaves the centre of a T in place.
void reduceToUnitWidth(BitPlane& line, const Relief& relief, const Progress& progress);

/// Whether no pixel of a 2×2 block is simple.
bool hasUnitWidth(const BitPlane& line, const Progress& progress);

/// Removes the ends that are next to a branch point (§6.5.3), and reduces what that leaves. Once only: a
/// pixel that has just lost its teeth stands for them, so taking it too would add up their losses. Under a `prune` of 1
/// they stay, since a tooth and the corner that it leaves can lose more than 3 pixels.
void removeTeeth(BitPlane& line, const Relief& relief, double prune, const Progress& progress);

/// Moves each pixel that juts out of a straight run back into it, unless `map` is lower there than all three (§6.5.3).
void straightenZigzags(BitPlane& line, const Relief& map, const Progress& progress);

} // namespace gyxel::skeleton
