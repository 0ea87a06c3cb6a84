#pragma once

#include "core/base/progress.h"

#include <opencv2/core/types.hpp>

#include <cstdint>
#include <vector>

namespace gyxel::measure {

/// Nodes on a grid, joined by conductances. Each connected part must have a node with a conductance to ground.
struct GridNetwork {
    struct Link {
        int node;
        float conductance;
    };

    int size() const { return static_cast<int>(cells.size()); }

    /// The links of node i run from `firstLink[i]` to `firstLink[i + 1]`. Each is listed at both its ends.
    std::vector<std::int64_t> firstLink{0};
    std::vector<Link> links;
    std::vector<double> toGround;
    std::vector<cv::Point3i> cells;
};

/// The potentials at which `currents` flow into the nodes. Conjugate gradients, preconditioned by multigrid on
/// aggregates of the nodes that are joined within 2×2×2 cells (Braess 1995), so that the number of steps hardly grows
/// with the size. It stops when the error in the power is below 10⁻¹⁰ of `ceiling` minus the power.
std::vector<double> solvePotentials(GridNetwork network, const std::vector<double>& currents, double ceiling,
                                    Progress& progress);

} // namespace gyxel::measure
