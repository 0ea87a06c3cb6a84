#pragma once

#include "operators/measure/split/chords.h"

#include <array>

namespace gyxel::measure {

/// The pixels `begin` ≤ x < `end` of one row, which lie in one piece.
struct PieceRun {
    int begin = 0;
    int end = 0;
    int piece = 0;
};

/// A mask cut along every one of some chords.
struct Pieces {
    int count = 0;
    /// Every object pixel is in one run. Those of row y are `rowStart[y]` to `rowStart[y + 1] - 1`.
    std::vector<PieceRun> runs;
    std::vector<int> rowStart;
    /// The pieces on the two sides of each chord; the same one twice if the chord alone parts nothing.
    std::vector<std::array<int, 2>> sides;
    /// How much of each piece's boundary is outline and not chord.
    std::vector<int> outlinePoints;
};

/// A pixel goes by the side on which its centre lies; a centre on a chord goes right. `chords` must not cross.
/// The cost follows the length of the outlines and chords, not the area.
Pieces cutIntoPieces(const Outlines& outlines, const std::vector<Chord>& chords, Progress& progress);

} // namespace gyxel::measure
