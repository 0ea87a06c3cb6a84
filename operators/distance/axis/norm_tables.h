#pragma once

#include "core/base/progress.h"
#include "operators/distance/metrics/cones.h"

#include <memory>

namespace gyxel::distance {

/// The shortfall of a side for `count` budgets from 0 on. This is an unbounded knapsack problem. `wastes` holds the
/// weight of each move, and its waste: the weight minus its advance toward the side.
std::vector<std::uint16_t> shortfallsOfMoves(const std::vector<std::pair<int, int>>& wastes, int count,
                                             Progress& progress);

/// Tells which balls of a chamfer norm contain which. A ball is a polygon with one side for each cone. A side falls
/// short of the radius where the grid has no pixel at that distance, and these shortfalls define the ball (Normand and
/// Évenou 2008). They are periodic from some radius on, so the tables are finite.
class NormTables {
public:
    /// Tables for values up to `highest`. The last few are cached.
    static std::shared_ptr<const NormTables> of(const Metric& norm, int highest, Progress& progress);

    /// Regular cones over the quadrant.
    const std::vector<Cone>& cones() const { return cones_; }

    /// How far the side of the ball of `value` in a cone falls short of value − 1.
    int shortfall(std::size_t cone, int value) const {
        const Side& side = sides_[cone];
        return value <= std::ssize(side.shortfalls) ? side.shortfalls[value - 1] : (value - 1) % side.period;
    }

    /// The smallest value at the offset (x, y) whose ball contains the ball of `value`: Thiel's look-up table.
    std::int64_t covering(int value, int x, int y) const;

    /// The value from which no side falls short; beyond int32 if there is none.
    std::int64_t settledFrom() const;

private:
    struct Side {
        std::vector<std::uint16_t> shortfalls;
        int period = 1;
    };

    NormTables(const Metric& norm, int highest, Progress& progress);

    std::string metric_;
    int highest_;
    std::vector<Cone> cones_;
    std::vector<Side> sides_;
};

} // namespace gyxel::distance
