#pragma once

#include "operators/measure/disjoint_sets.h"
#include "operators/measure/moments.h"
#include "operators/measure/split/pieces.h"
#include "operators/measure/split/split.h"

namespace gyxel::measures {

/// What the choice of cuts needs to know of a piece, or of several joined.
struct PartShape {
    Spread spread;
    /// Of its largest disc within the mask, in pixels.
    double radius = 0;
    int outlinePoints = 0;
};

/// Starts with every chord cut, and heals the least convincing cut until all that remain convince.
/// Gives one neck for each chord, without its labels. `parts`, one set for each piece at first, is left with the
/// pieces that belong together.
std::vector<Neck> judgeChords(const Outlines& outlines, const std::vector<Chord>& chords, const Pieces& pieces,
                              std::vector<PartShape> shapes, double sensitivity, DisjointSets& parts,
                              Progress& progress);

} // namespace gyxel::measures
