#pragma once

#include "core/values/graph.h"

#include <iosfwd>

namespace gyxel {

/// A drawing of the graph that lies exactly over its image: branches, end discs and, once it is polygonised, gyxels.
/// The pages of a stack are drawn one below the other.
void writeGraphSvg(const Graph& graph, std::ostream& file);

} // namespace gyxel
