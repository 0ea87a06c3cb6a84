#pragma once

#include "operators/common/disjoint_sets.h"
#include "operators/measure/split/neck_features.h"
#include "operators/measure/split/split.h"

namespace gyxel::measure {

/// Region merging: removes the cut with the lowest score until all exceed the threshold that `sensitivity` sets.
/// Returns one neck for each chord, without labels. `parts` starts with a set for each piece, and records the merges.
std::vector<Neck> mergePieces(const Oversegmentation& cut, const NeckWeights& weights, double sensitivity,
                              DisjointSets& parts, Progress& progress);

} // namespace gyxel::measure
