#include "operators/distance/axis/norm_tables.h"

#include "core/base/limits.h"

#include <algorithm>
#include <deque>
#include <mutex>
#include <numeric>

namespace gyxel::distance {
namespace {

/// From this cost on, the two moves of a cone add up to every multiple of their common divisor.
std::int64_t conductorOf(const Cone& cone) {
    const std::int64_t common = std::gcd(cone.from.weight, cone.to.weight);
    return common * (cone.from.weight / common - 1) * (cone.to.weight / common - 1);
}

/// Those of the side in `cone`.
std::vector<std::uint16_t> shortfallsOf(const Cone& cone, const std::vector<ChamferMove>& moves, int count,
                                        Progress& progress) {
    std::vector<std::pair<int, int>> wastes;
    for (const ChamferMove& move : moves) {
        const int waste = move.weight - cone.dx() * move.x - cone.dy() * move.y;
        if (waste < std::min(cone.from.weight, cone.to.weight))
            wastes.emplace_back(move.weight, waste);
    }
    return shortfallsOfMoves(wastes, count, progress);
}

} // namespace

std::vector<std::uint16_t> shortfallsOfMoves(const std::vector<std::pair<int, int>>& wastes, int count,
                                             Progress& progress) {
    std::vector<std::uint16_t> shortfalls(count);
    for (int budget = 0; budget < count; ++budget) {
        if (budget % 65536 == 0)
            progress.check();
        int least = budget;
        for (const auto& [weight, waste] : wastes) {
            if (weight <= budget)
                least = std::min(least, shortfalls[budget - weight] + waste);
        }
        shortfalls[budget] = static_cast<std::uint16_t>(least);
    }
    return shortfalls;
}

NormTables::NormTables(const Metric& norm, int highest, Progress& progress) : metric_(norm.text()), highest_(highest) {
    const std::vector<ChamferMove> moves = essentialMoves(norm);
    cones_ = conesOf(moves);
    double bytes = 0;
    for (const Cone& cone : cones_) {
        const int count = static_cast<int>(std::min<std::int64_t>(conductorOf(cone), highest));
        bytes += 2.0 * count;
        checkMemory(bytes, "the look-up table of these weights");
        sides_.push_back({shortfallsOf(cone, moves, count, progress), std::gcd(cone.from.weight, cone.to.weight)});
    }
    if (std::ranges::all_of(cones_, [&](const Cone& cone) { return conductorOf(cone) <= highest; }))
        highest_ = std::numeric_limits<int>::max();
}

std::shared_ptr<const NormTables> NormTables::of(const Metric& norm, int highest, Progress& progress) {
    constexpr std::size_t cacheSize = 4;
    static std::mutex guard;
    static std::deque<std::shared_ptr<const NormTables>> kept;
    {
        const std::scoped_lock lock(guard);
        for (const auto& tables : kept) {
            if (tables->metric_ == norm.text() && tables->highest_ >= highest)
                return tables;
        }
    }
    std::shared_ptr<const NormTables> tables(new NormTables(norm, highest, progress));
    const std::scoped_lock lock(guard);
    kept.push_front(tables);
    if (kept.size() > cacheSize)
        kept.pop_back();
    return tables;
}

std::int64_t NormTables::covering(int value, int x, int y) const {
    std::int64_t most = 0;
    for (std::size_t i = 0; i < cones_.size(); ++i) {
        const std::int64_t advance =
            std::int64_t{cones_[i].dx()} * std::abs(x) + std::int64_t{cones_[i].dy()} * std::abs(y);
        most = std::max(most, value + advance - shortfall(i, value));
    }
    return most;
}

std::int64_t NormTables::settledFrom() const {
    std::int64_t from = 0;
    for (std::size_t i = 0; i < cones_.size(); ++i)
        from = std::max(from, sides_[i].period == 1 ? conductorOf(cones_[i]) + 1 : std::int64_t{1} << 32);
    return from;
}

} // namespace gyxel::distance
