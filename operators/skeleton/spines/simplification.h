#pragma once

#include "core/base/progress.h"
#include "core/values/graph.h"

namespace gyxel::skeleton {

/// Removes the redundant spines of a polygonised graph (Thiel 1994, §7.4.1 to §7.4.3).
///  - A spine of at most `shortLength` pixels shrinks to a vertex inside a branch, is dropped at an end, and becomes a
///    link at a junction.
///  - A spine whose discs overlap so far that r₁² + r₂² ≥ d² shrinks to a vertex, unless a neighbour's do too.
///  - Where branches cross, the spines within the crossing become links.
/// Branches keep their order and their junctions, and each component keeps at least one part.
Graph simplifySpines(const Graph& polygons, double shortLength, Progress& progress);

} // namespace gyxel::skeleton
