#pragma once

#include "operators/measure/shapes/disjoint_sets.h"
#include "operators/measure/split/pieces.h"
#include "operators/measure/split/split.h"

namespace gyxel::measure {

/// Where three parts meet with no hole between them, their three chords enclose a triangle that has gone to one of
/// them. Shares each such triangle out along its bisectors, and turns its three necks into these arms.
/// `necks` has one entry for each of `pieces.sides`.
void shareTriangles(Pieces& pieces, DisjointSets& parts, std::vector<Neck>& necks);

struct PartLabels {
    std::vector<int> ofRun;
    /// 0 for a piece whose part has no pixel.
    std::vector<int> ofPiece;
};

/// Numbers the parts from 1 in raster order, each 8-connected: a crumb that a cut has left loose joins a neighbour.
PartLabels labelParts(const Pieces& pieces, DisjointSets& parts);

} // namespace gyxel::measure
