#pragma once

#include "core/values/metric.h"

#include <opencv2/core/types.hpp>

namespace gyxel::distance {

// The ball of a 3D chamfer mask tends to the convex hull of its moves, each divided by its weight (Remy and Thiel
// 2000). The letters a to f name the weights in the order of the mask's spelling.

/// A face of that hull. Within its cone a move costs at least its product with `gradient`, over `divisor`.
struct MaskFace {
    cv::Point3i gradient;
    int divisor = 1;

    bool operator==(const MaskFace&) const = default;
};

/// The faces whose gradients have x ≥ y ≥ z ≥ 0, in lowest terms. All others are their mirror images.
std::vector<MaskFace> facesOf(const Metric& mask);

/// Why some move lies inside the hull, as "it breaks 2c ≤ 3b (14 > 12)"; empty if none does.
std::string maskDistanceProblem(const Metric& mask);
/// Why the mask is not a norm; empty if it is one. A norm has a shortest path that never turns back along an axis.
std::string maskNormProblem(const Metric& mask);

} // namespace gyxel::distance
