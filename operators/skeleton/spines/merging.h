#pragma once

#include "core/base/progress.h"
#include "core/values/graph.h"

namespace gyxel::skeleton {

/// Groups successive spines of a branch into one part where each vertex between them lies nearer to their common chord
/// than `tolerance` times its length, in (x, y, radius). No vertex moves, so the graph restores the same shape; links
/// stay links, and earlier groups are discarded. Thiel 1994, §7.4.4.
Graph mergeSpines(const Graph& polygons, double tolerance, Progress& progress);

} // namespace gyxel::skeleton
