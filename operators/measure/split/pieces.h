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

/// A mask that is cut along all candidate chords.
struct Pieces {
    int count = 0;
    /// Every object pixel is in one run. Those of row y are `rowStart[y]` to `rowStart[y + 1] - 1`.
    std::vector<PieceRun> runs;
    std::vector<int> rowStart;
    /// The pieces on the two sides of each chord. They are equal if the chord separates nothing.
    std::vector<std::array<int, 2>> sides;
    /// The number of outline points on the boundary of each piece. Chords do not count.
    std::vector<int> outlinePoints;
};

/// A pixel belongs to the side on which its centre lies. The pixels on a chord itself are shared: its upper half
/// gives them to the right, and its lower half to the left. `chords` must not cross. The time depends on the length of
/// the outlines and chords, not on the area.
Pieces cutIntoPieces(const Outlines& outlines, const std::vector<Chord>& chords, Progress& progress);

/// A piece for each of the int32 labels from 0 to `highest`, with no chords. Piece 0 has no pixels.
Pieces piecesOf(const cv::Mat& labels, int highest);

} // namespace gyxel::measure
