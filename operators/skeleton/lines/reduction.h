#pragma once

#include "operators/skeleton/lines/bit_plane.h"
#include "operators/skeleton/lines/map_reader.h"

namespace gyxel::skeleton {

/// Removes the simple pixels of 2×2 blocks, then those of corners, the lowest first (§6.5.1). It shortens
/// no branch, and leaves the centre of a T in place.
void reduceToUnitWidth(BitPlane& line, const MapReader& values, const Progress& progress);

/// Whether no pixel of a 2×2 block is simple.
bool hasUnitWidth(const BitPlane& line, const Progress& progress);

/// Removes the ends next to a branch point (§6.5.3), and thins the rest. It runs only once, or the losses would add up.
/// It does nothing if `prune` is below 1, since a spur and the corner that it leaves can lose more than 3 pixels.
void removeSpurs(BitPlane& line, const MapReader& values, double prune, const Progress& progress);

/// Moves each pixel that protrudes from a straight run back into it, unless `map` is lower there than all three
/// (§6.5.3).
void straightenZigzags(BitPlane& line, const MapReader& map, const Progress& progress);

} // namespace gyxel::skeleton
