#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"
#include "core/values/table.h"

namespace gyxel::distance {

/// Several values describe the same ball. This selects the one that a look-up table gives.
enum class Entries {
    Least,    ///< The lowest, as in Thiel's figure 49.
    Possible, ///< The one that occurs in distance maps, as in his figure 47.
};

struct LookUpTables {
    /// `value`, then a column for each test vector: the value that a pixel there needs to cover the ball of `value`.
    Table tables;
    /// `name`, `x`, `y`, `weight` and `needed_from`: the greatest distance within the first ball that needs the vector,
    /// as Remy and Thiel count radii, or 0 for the metric's own moves. Each stands for its mirror images too.
    Table vectors;
};

/// The tests that give the exact medial axis of any map with values up to `highest` (Thiel 1994, §5.4). Test vectors
/// are found by growing a ball through every value (Remy and Thiel 2002). The cost is the number of values times the
/// ball's area. Refuses a size that would take more than a few seconds, and metrics without an exact axis.
LookUpTables lookUpTables(const Metric& metric, std::int64_t highest, Entries entries, Progress& progress);

} // namespace gyxel::distance
