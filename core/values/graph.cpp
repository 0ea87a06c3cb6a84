#include "core/values/graph.h"

#include <algorithm>

namespace gyxel {

Graph Graph::page(int index) const {
    if (pageCount() == 1)
        return *this;
    Graph part{.size = size, .calibration = calibration, .metric = metric, .tolerance = tolerance};
    std::vector<int> used;
    for (const Branch& branch : branches) {
        if (branch.page != index)
            continue;
        part.branches.push_back(branch);
        used.insert(used.end(), branch.vertices.begin(), branch.vertices.end());
    }
    std::ranges::sort(used);
    used.erase(std::ranges::unique(used).begin(), used.end());
    for (const int vertex : used)
        part.vertices.push_back(vertices[vertex]);
    for (Branch& branch : part.branches) {
        branch.page = 0;
        for (int& vertex : branch.vertices)
            vertex = static_cast<int>(std::ranges::lower_bound(used, vertex) - used.begin());
    }
    return part;
}

void Graph::appendPage(const Graph& next) {
    const auto offset = static_cast<int>(vertices.size());
    vertices.insert(vertices.end(), next.vertices.begin(), next.vertices.end());
    for (Branch branch : next.branches) {
        branch.page = pageCount();
        for (int& vertex : branch.vertices)
            vertex += offset;
        branches.push_back(std::move(branch));
    }
    axes = Axes::plain(pageCount() + 1);
}

} // namespace gyxel
