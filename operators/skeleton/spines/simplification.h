#pragma once

#include "core/base/progress.h"
#include "core/values/graph.h"

namespace gyxel::skeleton {

/// A polygonised graph without the spines that describe nothing of their own (Thiel 1994, §7.4.1 to §7.4.3).
///  - A spine of at most `shortLength` pixels shrinks to a vertex inside a branch, falls off at an end, and becomes a
///    link at a junction.
///  - A superfluous spine, whose discs overlap so far that r₁² + r₂² ≥ d², shrinks to a vertex between two that
///    are not.
///  - Where branches cross, the spines within the crossing become links.
/// Branches keep their order and their junctions, and each component keeps at least one part.
Graph simplifySpines(const Graph& polygons, double shortLength, Progress& progress);

} // namespace gyxel::skeleton
