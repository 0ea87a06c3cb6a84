#include "core/values/graph.h"

#include <algorithm>

namespace gyxel {

Graph Graph::page(int index) const {
    if (pageCount == 1)
        return *this;
    Graph part = *this;
    part.pageCount = 1;
    std::erase_if(part.branches, [&](const Branch& branch) { return branch.page != index; });
    std::vector<bool> used(vertices.size());
    for (const Branch& branch : part.branches) {
        for (const int vertex : branch.vertices)
            used[vertex] = true;
    }
    part.vertices.clear();
    std::vector<int> renumbered(vertices.size());
    for (std::size_t i = 0; i < vertices.size(); ++i) {
        renumbered[i] = static_cast<int>(part.vertices.size());
        if (used[i])
            part.vertices.push_back(vertices[i]);
    }
    for (Branch& branch : part.branches) {
        branch.page = 0;
        for (int& vertex : branch.vertices)
            vertex = renumbered[vertex];
    }
    return part;
}

void Graph::appendPage(const Graph& next) {
    const auto offset = static_cast<int>(vertices.size());
    vertices.insert(vertices.end(), next.vertices.begin(), next.vertices.end());
    for (Branch branch : next.branches) {
        branch.page = pageCount;
        for (int& vertex : branch.vertices)
            vertex += offset;
        branches.push_back(std::move(branch));
    }
    ++pageCount;
}

} // namespace gyxel
