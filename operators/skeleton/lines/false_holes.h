#pragma once

#include "operators/skeleton/lines/bit_plane.h"

namespace gyxel::skeleton {

/// Adds to `line` each of its holes that lies wholly inside `object`, whatever its size (§6.4.3).
void fillFalseHoles(BitPlane& line, BitPlane object, const Progress& progress);

} // namespace gyxel::skeleton
