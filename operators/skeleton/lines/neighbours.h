#pragma once

#include <opencv2/core/types.hpp>

#include <array>
#include <bit>

namespace gyxel::skeleton {

/// A set among the 8 neighbours of a pixel: the 3×3 window in raster order, one bit each, with the centre's bit clear.
using Neighbours = unsigned;

namespace neighbours {

inline constexpr Neighbours northWest = 1, north = 2, northEast = 4, west = 8, east = 32, southWest = 64, south = 128,
                            southEast = 256;
inline constexpr Neighbours direct = north | west | east | south;
inline constexpr Neighbours all = direct | northWest | northEast | southWest | southEast;
inline constexpr int centre = 4;

inline cv::Point offset(int index) {
    constexpr std::array<std::int8_t, 9> x{-1, 0, 1, -1, 0, 1, -1, 0, 1};
    constexpr std::array<std::int8_t, 9> y{-1, -1, -1, 0, 0, 0, 1, 1, 1};
    return {x[index], y[index]};
}

inline int indexOf(cv::Point offset) {
    return centre + 3 * offset.y + offset.x;
}

/// The centre as a neighbour of the pixel at `index`.
constexpr Neighbours backFrom(int index) {
    return 1U << (8 - index);
}

constexpr bool holds(Neighbours set, Neighbours part) {
    return (set & part) == part;
}

/// Yokoi's number: how many 8-connected groups the set forms, or 0 if it encloses the centre. If it is 1, the centre is
/// simple: adding or removing it does not change the topology.
constexpr int crossings(Neighbours set) {
    const auto opens = [set](Neighbours side, Neighbours next) { return !(set & side) && (set & next) ? 1 : 0; };
    return opens(north, northEast | east) + opens(east, southEast | south) + opens(south, southWest | west) +
           opens(west, northWest | north);
}

constexpr bool closesBlock(Neighbours set) {
    return holds(set, north | northEast | east) || holds(set, east | southEast | south) ||
           holds(set, south | southWest | west) || holds(set, west | northWest | north);
}

/// The properties of a pixel that follow from its neighbours.
struct Pattern {
    /// The neighbours that a walk along the line may step to. A diagonal neighbour counts only if no direct one leads
    /// to it, and the top side of a 2×2 block does not count, so the links form exactly one cycle for each hole.
    std::uint16_t links = 0;
    std::uint8_t degree = 0;
    /// It has two direct neighbours that touch each other.
    bool hasRightAngle = false;
    /// It is simple and lies in a 2×2 block.
    bool isRedundantInBlock = false;
    /// It is simple, and those two are its only direct neighbours.
    bool isRedundantCorner = false;
};

inline constexpr std::array<Pattern, 512> patterns = [] {
    std::array<Pattern, 512> table;
    for (Neighbours set = 0; set < table.size(); ++set) {
        const auto unless = [set](Neighbours diagonal, Neighbours sides) { return set & sides ? 0 : set & diagonal; };
        Neighbours links = (set & direct) | unless(northWest, north | west) | unless(northEast, north | east) |
                           unless(southWest, south | west) | unless(southEast, south | east);
        links &= ~(holds(set, south | southWest) ? west : 0) & ~(holds(set, south | southEast) ? east : 0);
        const bool isSimple = crossings(set) == 1;
        const bool turns = (set & (north | south)) && (set & (east | west));
        table[set] = {static_cast<std::uint16_t>(links), static_cast<std::uint8_t>(std::popcount(links)), turns,
                      isSimple && closesBlock(set), isSimple && turns && std::popcount(set & direct) == 2};
    }
    return table;
}();

} // namespace neighbours
} // namespace gyxel::skeleton
