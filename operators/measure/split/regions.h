#pragma once

#include "operators/common/disjoint_sets.h"
#include "operators/measure/split/pieces.h"
#include "operators/measure/split/split.h"

namespace gyxel::measure {

/// Where three parts meet without a hole between them, their three chords enclose a triangle, which merging gave to one
/// of them. Divides each such triangle along its angle bisectors, and replaces its three necks by these bisectors.
/// `necks` has one entry for each of `pieces.sides`.
void shareTriangles(Pieces& pieces, DisjointSets& parts, std::vector<Neck>& necks);

struct PartLabels {
    std::vector<int> ofRun;
    /// 0 for a piece whose part has no pixel.
    std::vector<int> ofPiece;
};

/// Labels the parts from 1 in raster order. A fragment that a cut isolated joins a neighbour, so labels are connected.
PartLabels labelParts(const Pieces& pieces, DisjointSets& parts);

} // namespace gyxel::measure
