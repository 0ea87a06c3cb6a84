#pragma once

#include "core/values/region_shapes.h"

namespace gyxel {

/// Sorts rings into polygons: the index of an outer ring, and then those of its holes. Each ring is in exactly one.
/// Rings may touch at their corners. The cost is that of one scan line through each ring.
std::vector<std::vector<std::size_t>> nestRings(const std::vector<RegionPath>& rings);

} // namespace gyxel
