#pragma once

#include "core/values/graph.h"

#include <iosfwd>
#include <string>
#include <string_view>

namespace gyxel {

/// The whole graph as JSON, which `graphFromJson` reads back unchanged.
void writeGraphJson(const Graph& graph, std::ostream& file);
std::string graphToJson(const Graph& graph);
/// Throws an `Error` unless `text` is a valid graph. Its message does not name the file.
Graph graphFromJson(std::string_view text);

} // namespace gyxel
