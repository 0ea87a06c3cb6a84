#pragma once

#include "operators/morphology/elements/element.h"

#include <array>
#include <span>
#include <string_view>

namespace gyxel::morphology {

/// The neighbours that come before a pixel in raster order: Normand's p1 to p4.
enum PriorNeighbour { Left, UpLeft, Up, UpRight };
inline constexpr int priorCount = 4;

/// One of the 13 convex shapes that are not a Minkowski sum of others (Xu 1991). Its origin is its last pixel.
struct XuShape {
    std::string_view name;
    /// Rows separated by slashes.
    std::string_view cells;
    /// The steps along its outline, clockwise from the top side to the upper left one.
    std::array<int, 8> sides;
    /// How many pixels it has in the direction of each `PriorNeighbour`: 0, 1 or 2.
    std::array<int, priorCount> reach;
};

/// In an order that suits the vector form of the one-scan transform.
std::span<const XuShape> xuShapes();

/// Shapes whose Minkowski sum is `element`, up to a shift, in the order of `xuShapes`. Takes the largest shapes first.
/// Refuses an element that is not convex in Xu's sense: a connected, filled polygon with sides at multiples of 45°.
std::vector<XuShape> decomposeConvex(const Element& element);

} // namespace gyxel::morphology
