#pragma once

#include "operators/distance/metrics/cones.h"

#include <opencv2/core/types.hpp>

#include <cstdint>
#include <vector>

namespace gyxel::distance {

/// The distance between two pixels by a direct formula, with no map (Thiel 1994, §3.5.2). Exact. Make one and keep it:
/// a mask that is not a norm takes some milliseconds to prepare.
class DistanceFormula {
public:
    /// Refuses a metric that is not a distance. Only `euclidean` uses the size of a `pixel`.
    explicit DistanceFormula(const Metric& metric, cv::Size2d pixel = {1, 1});

    /// The raw value of the move (dx, dy). Under `euclidean`, that of `squared`.
    std::int64_t raw(int dx, int dy) const;
    /// What a distance image holds for that move: `raw`, or under `euclidean` the length rounded to float.
    double value(int dx, int dy) const;

private:
    std::int64_t alongPaths(std::int64_t x, std::int64_t y) const;
    std::int64_t alongSequence(std::int64_t x, std::int64_t y) const;

    Metric::Family family_;
    cv::Size2d pixel_;
    std::vector<Cone> cones_;
    /// For a mask that is not a norm, the distances near the origin; they repeat farther out.
    std::vector<int> nearby_;
    /// For a sequence, the greatest x + y that 0, 1, 2… moves reach, over one period.
    std::vector<int> spans_;
};

} // namespace gyxel::distance
