#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"
#include "core/values/table.h"

#include <optional>

namespace gyxel::distance {

/// The scale that raw values are divided by before their worst error is computed.
enum class Criterion { ScaleA, BestScale, IntegerScale };

/// How a true length times a becomes a weight.
enum class Rounding { Both, Rounded, Truncated };

struct MaskSearch {
    /// The side of the mask: odd, from 3 to 13.
    int size = 5;
    Criterion criterion = Criterion::ScaleA;
    Rounding rounding = Rounding::Both;
    /// Leaves out the points without which the mask is still regular and has the same errors (§4.4.3).
    bool lightened = false;
    /// The pixel height divided by its width.
    double aspect = 1;
    int largestA = 255;
    int count = 20;
    /// With 3, the size is 3 or 5, the aspect is 1, and only norms are listed.
    int dimensions = 2;
};

/// The full mask of `size` whose weights are a times the true lengths, or nothing if a weight is out of range. The mask
/// is not always a distance.
std::optional<Metric> euclideanMask(int size, int a, Rounding rounding, double aspect);

/// The best masks that are distances, as `rank`, `metric`, `scale`, `error`, `error_min`, `error_max` (% at that
/// scale) and `neighbours`. Tries every a; equal errors rank by a. Thiel 1994, §4.4.1.
Table searchMasks(const MaskSearch& search, Progress& progress);

} // namespace gyxel::distance
