#pragma once

#include "operators/measure/shapes/disjoint_sets.h"
#include "operators/measure/shapes/moments.h"
#include "operators/measure/split/pieces.h"
#include "operators/measure/split/split.h"

namespace gyxel::measure {

/// What the choice of cuts needs to know of a piece, or of several joined.
struct PartShape {
    SecondMoments moments;
    /// Of its largest disc within the mask, in pixels.
    double radius = 0;
    int outlinePoints = 0;
};

/// Starts with every chord cut, and merges the least convincing cut until all that remain convince.
/// Gives one neck for each chord, without its labels. `parts`, one set for each piece at first, is left with the
/// pieces that belong together.
std::vector<Neck> mergePieces(const Outlines& outlines, const std::vector<Chord>& chords, const Pieces& pieces,
                              std::vector<PartShape> shapes, double sensitivity, DisjointSets& parts,
                              Progress& progress);

} // namespace gyxel::measure
