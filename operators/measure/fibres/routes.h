#pragma once

#include <algorithm>
#include <vector>

namespace gyxel::measure {

/// The ends by which a fibre enters its pieces, in order. Piece i has the ends 2i and 2i + 1.
using FibreRoute = std::vector<int>;

/// Follows `partner`, which gives each end the one at which its fibre goes on, or −1. Rings come last. Empty pieces are
/// left out, and so is a route that holds only pieces where other fibres overlap.
template <class Piece>
std::vector<FibreRoute> routesThrough(const std::vector<Piece>& pieces, const std::vector<int>& partner,
                                      const std::vector<bool>& isOverlap) {
    std::vector<FibreRoute> routes;
    std::vector<bool> isTaken(pieces.size());
    for (const bool takesRings : {false, true}) {
        for (int start = 0; start < std::ssize(partner); ++start) {
            if (pieces[start / 2].empty() || (partner[start] >= 0 && !takesRings))
                continue;
            FibreRoute route;
            for (int end = start; end >= 0 && !isTaken[end / 2]; end = partner[end ^ 1]) {
                isTaken[end / 2] = true;
                route.push_back(end);
            }
            if (!std::ranges::all_of(route, [&](int end) { return isOverlap[end / 2]; }))
                routes.push_back(std::move(route));
        }
    }
    return routes;
}

} // namespace gyxel::measure
