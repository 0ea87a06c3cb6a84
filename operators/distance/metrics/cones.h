#pragma once

#include "core/values/metric.h"

#include <cstdint>
#include <vector>

namespace gyxel::distance {

/// The sector between two moves that follow each other by angle, `from` being nearer to the x axis (Thiel 1994, §3.3).
struct Cone {
    ChamferMove from;
    ChamferMove to;

    /// 1 in a regular cone, whose two moves reach all its pixels.
    int determinant() const { return from.x * to.y - to.x * from.y; }
    /// What one pixel along x and along y costs in the cone, times the determinant (theorem 3.6).
    int dx() const { return to.y * from.weight - from.y * to.weight; }
    int dy() const { return from.x * to.weight - to.x * from.weight; }
};

/// The cones of the quadrant x ≥ 0, y ≥ 0, from the x axis to the y axis.
std::vector<Cone> conesOf(const std::vector<ChamferMove>& moves);

/// The gauge function of the polygon that the cones span, at x, y ≥ 0, rounded down. It is the distance if the mask is
/// a norm, and a lower bound on it otherwise.
std::int64_t gauge(const std::vector<Cone>& cones, std::int64_t x, std::int64_t y);

/// The moves of a chamfer norm, except those that cost as much as two shorter ones. Their cones are all regular.
std::vector<ChamferMove> essentialMoves(const Metric& norm);

/// How far a shortest path may leave the bounding box of its ends, under a mask that is not a norm.
inline constexpr int pathMargin = 24;

/// The cost of the cheapest path from (0, 0) to each of `side` × `side` pixels, row by row.
std::vector<int> pathCosts(const std::vector<ChamferMove>& moves, int side);

} // namespace gyxel::distance
