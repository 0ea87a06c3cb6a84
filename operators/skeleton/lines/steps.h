#pragma once

#include "operators/skeleton/lines/bit_plane.h"
#include "operators/skeleton/lines/map_reader.h"

namespace gyxel::skeleton {

// The steps of `weightedSkeleton`, which change a line in place. Sections are those of Thiel 1994.

/// Adds the saddles and paths of steepest ascent to `line`, until each of its pixels is a maximum or has a higher
/// neighbour in it, and each saddle has one on every side (§6.4.2). By Morse theory, the line then connects all that
/// the object connects, and goes around all its holes. `order` is `map` with its ties broken. `looseEnds` must include
/// the pixels of `line` that have no higher neighbour in it yet.
void addAscents(BitPlane& line, const BitPlane& looseEnds, const BitPlane& saddles, const cv::Mat& map,
                const cv::Mat& order, const Metric& metric, const Progress& progress);

/// Adds to `line` each of its holes that lies wholly inside `object`, whatever its size (§6.4.3).
void fillFalseHoles(BitPlane& line, BitPlane object, const Progress& progress);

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

/// Cuts each outer branch whose balls, and those of the branches already cut from it, protrude from the ball of its
/// branch point by at most `tolerance` pixels (§6.5.2). A branch that stays keeps a ball that protrudes farther. It
/// loses only a tip that runs down the slope of the map. Coarse metrics get a larger tolerance, for the gap between
/// their balls and a round cap. May leave redundant corner pixels.
void pruneBranches(BitPlane& line, const MapReader& values, const Metric& metric, double tolerance,
                   const Progress& progress);

/// Cuts the two branches that run into the corners of a square-cut bar, if every object pixel beyond their fork stays
/// within `prune` + 3 pixels of the remaining balls (+ 8 under d4 and d8; proportionally less if `prune` is below 2).
/// It keeps the first pixels of one branch if that is needed. The loss is measured on `map` and may reach the bound, so
/// this must be the last step.
void cutCornerBranches(BitPlane& line, const MapReader& map, const Metric& metric, double prune,
                       const Progress& progress);

} // namespace gyxel::skeleton
