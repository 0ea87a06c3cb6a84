#pragma once

#include "core/values/graph.h"

#include <string>

namespace gyxel {

/// A drawing of the graph that lies exactly over its image: branches, end discs and, once it is polygonised, gyxels.
/// The pages of a stack stand one below the other.
std::string graphToSvg(const Graph& graph);

} // namespace gyxel
