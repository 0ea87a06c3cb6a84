#include "operators/skeleton/spines/polygons.h"

#include "operators/skeleton/spines/spine_space.h"

namespace gyxel::skeleton {
namespace {

/// A section of a branch that has not been split yet.
struct OpenArc {
    std::size_t from = 0;
    std::size_t to = 0;
    /// The deviation of the corner that created this arc. Corners inside the arc never get a larger one.
    double deviation = Vertex::lasting;
    /// How many rounds of splitting a ring still needs, whatever the tolerance.
    int forced = 0;
};

void splitBranch(Branch& branch, std::vector<Vertex>& vertices, double tolerance, const Progress& progress) {
    constexpr double tie = 1e-9;
    const std::vector<int> chain = std::move(branch.vertices);
    std::vector<bool> isCorner(chain.size());
    isCorner.front() = isCorner.back() = true;
    std::vector<OpenArc> arcs{{.to = chain.size() - 1, .forced = chain.front() == chain.back() ? 2 : 0}};
    while (!arcs.empty()) {
        progress.check();
        const OpenArc arc = arcs.back();
        arcs.pop_back();
        // If several points are farthest, both the first and the last are taken, so that direction does not matter.
        double farthest = 0;
        std::size_t first = 0;
        std::size_t last = 0;
        for (std::size_t i = arc.from + 1; i < arc.to; ++i) {
            const double away = distanceToSpine(vertices[chain[i]], vertices[chain[arc.from]], vertices[chain[arc.to]]);
            if (away > farthest + tie) {
                farthest = away;
                first = i;
            }
            if (away >= farthest - tie)
                last = i;
        }
        if (farthest <= (arc.forced > 0 ? 0 : tolerance) + tie)
            continue;
        // The epsilon makes a tie with a tolerance give the same result here and in the levels.
        const double deviation = arc.forced > 0 ? Vertex::lasting : std::min(farthest - tie, arc.deviation);
        for (const std::size_t corner : {first, last}) {
            isCorner[corner] = true;
            vertices[chain[corner]].deviation = deviation;
        }
        for (const auto& [from, to] : {std::pair(arc.from, first), std::pair(first, last), std::pair(last, arc.to)})
            arcs.push_back({from, to, deviation, std::max(arc.forced - 1, 0)});
    }
    branch = {.page = branch.page};
    for (std::size_t i = 0; i < chain.size(); ++i) {
        if (isCorner[i])
            branch.vertices.push_back(chain[i]);
    }
}

} // namespace

Graph polygonize(const Graph& graph, double tolerance, Progress& progress) {
    Graph polygons = graph;
    polygons.tolerance = std::max(tolerance, graph.tolerance.value_or(0));
    for (std::size_t i = 0; i < polygons.branches.size(); ++i) {
        progress.report(static_cast<double>(i) / static_cast<double>(polygons.branches.size()));
        splitBranch(polygons.branches[i], polygons.vertices, *polygons.tolerance, progress);
    }
    return withoutUnusedVertices(std::move(polygons));
}

Graph withoutUnusedVertices(Graph graph) {
    std::vector<int> renumbered(graph.vertices.size(), -1);
    std::vector<Vertex> used;
    for (Branch& branch : graph.branches) {
        for (int& vertex : branch.vertices) {
            if (renumbered[vertex] < 0) {
                renumbered[vertex] = static_cast<int>(used.size());
                used.push_back(graph.vertices[vertex]);
            }
            vertex = renumbered[vertex];
        }
    }
    graph.vertices = std::move(used);
    return graph;
}

} // namespace gyxel::skeleton
