#pragma once

#include "core/base/progress.h"
#include "core/values/graph.h"

namespace gyxel::skeleton {

/// Each branch as a polygon in (x, y, radius), from which no vertex of the branch lies farther than `tolerance`. Each
/// corner records the tolerance that would drop it, so every coarser level is there too. Branches keep their order, the
/// direction of a branch does not matter, and a ring keeps up to four corners at every level.
/// Pavlidis's recursive splitting, n log n except for spirals. Thiel 1994, §7.2.2 and §7.3.1.
Graph polygonize(const Graph& graph, double tolerance, Progress& progress);

/// The graph without the vertices that no branch uses.
Graph withoutUnusedVertices(Graph graph);

} // namespace gyxel::skeleton
