#pragma once

#include "core/base/progress.h"
#include "operators/learning/forest/forest.h"

#include <span>

namespace gyxel::learning {

/// Pixels whose class is known.
struct Examples {
    /// From 1 to 255.
    std::vector<std::uint8_t> classes;
    /// All features of one example after those of another.
    std::vector<std::int8_t> features;

    /// The classes that occur, in rising order. A forest numbers them from 1.
    std::vector<int> distinctClasses() const;

    bool operator==(const Examples&) const = default;
};

/// Grows a random forest (Breiman 2001), with thresholds drawn at random (Geurts, Ernst and Wehenkel 2006). A node may
/// subtract one feature from another of the same number in `groups`, which has an entry for each feature.
/// Each tree learns from a sample of bounded size, so the time hardly depends on the number of examples. The same
/// seed gives the same forest on every machine.
Forest growForest(const Examples& examples, std::span<const int> groups, int trees, std::uint64_t seed,
                  Progress& progress);

} // namespace gyxel::learning
