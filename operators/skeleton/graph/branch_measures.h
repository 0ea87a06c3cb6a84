#pragma once

#include "core/values/graph.h"
#include "core/values/table.h"

namespace gyxel::skeleton {

/// How many branch ends meet at each vertex: 1 at an end, 3 or more at a junction, 2 where a plain ring
/// closes, and 0 inside a branch and at an isolated point.
std::vector<int> vertexDegrees(const Graph& graph);

struct GraphComponents {
    /// For each branch the number of its component, from 0, in the order of the branches.
    std::vector<int> ofBranch;
    /// For each component, how many independent cycles it has.
    std::vector<int> cycles;
};

GraphComponents componentsOf(const Graph& graph);

/// A binomial filter that leaves both ends in place.
std::vector<cv::Point3d> blurredPath(std::vector<cv::Point3d> points, std::size_t passes);

/// One row for each branch: `branch`, `length`, `chord`, `mean_width`, `tortuosity`, `ends` and `unit`. The length is
/// that of the smoothed path: straight lines of any slope come out within 0.3 %, where counting steps is up to 8 %
/// too long. A volume also has `mean_radius`, `min_radius`, `component` and `cycles`.
Table branchTable(const Graph& graph);

} // namespace gyxel::skeleton
