#include "operators/distance/metrics/cones.h"

#include <algorithm>
#include <limits>
#include <queue>

namespace gyxel::distance {

std::vector<Cone> conesOf(const std::vector<ChamferMove>& moves) {
    std::vector<ChamferMove> byAngle = moves;
    std::ranges::sort(byAngle, [](const ChamferMove& a, const ChamferMove& b) { return Cone{a, b}.determinant() > 0; });
    std::vector<Cone> cones;
    for (std::size_t i = 1; i < byAngle.size(); ++i)
        cones.push_back({byAngle[i - 1], byAngle[i]});
    return cones;
}

std::int64_t gauge(const std::vector<Cone>& cones, std::int64_t x, std::int64_t y) {
    const Cone& cone = *std::ranges::find_if(cones, [&](const Cone& next) { return x * next.to.y >= y * next.to.x; });
    return (cone.dx() * x + cone.dy() * y) / cone.determinant();
}

std::vector<ChamferMove> essentialMoves(const Metric& norm) {
    const std::vector<Cone> cones = conesOf(norm.moves());
    std::vector<ChamferMove> moves = norm.moves();
    std::erase_if(moves, [&](const ChamferMove& move) {
        for (int y = 0; y <= move.y; ++y) {
            for (int x = 0; x <= move.x; ++x) {
                const std::int64_t first = gauge(cones, x, y);
                const std::int64_t second = gauge(cones, move.x - x, move.y - y);
                if (first > 0 && second > 0 && first + second == move.weight)
                    return true;
            }
        }
        return false;
    });
    return moves;
}

std::vector<int> pathCosts(const std::vector<ChamferMove>& moves, int side) {
    // Dijkstra's method on one quadrant: a move that crosses an axis is reflected.
    const int span = side + pathMargin;
    std::vector<int> costs(span * span, std::numeric_limits<int>::max());
    using Entry = std::pair<int, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
    costs[0] = 0;
    open.emplace(0, 0);
    while (!open.empty()) {
        const auto [cost, at] = open.top();
        open.pop();
        if (cost > costs[at])
            continue;
        for (const ChamferMove& move : moves) {
            for (const int y : {at / span + move.y, std::abs(at / span - move.y)}) {
                for (const int x : {at % span + move.x, std::abs(at % span - move.x)}) {
                    if (x < span && y < span && cost + move.weight < costs[y * span + x]) {
                        costs[y * span + x] = cost + move.weight;
                        open.emplace(cost + move.weight, y * span + x);
                    }
                }
            }
        }
    }
    std::vector<int> kept;
    for (int y = 0; y < side; ++y)
        kept.insert(kept.end(), costs.begin() + y * span, costs.begin() + y * span + side);
    return kept;
}

} // namespace gyxel::distance
