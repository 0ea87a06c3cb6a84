#include "operators/skeleton/spines/merging.h"

#include "operators/skeleton/spines/spine_space.h"

namespace gyxel::skeleton {
namespace {

void mergeBranch(Branch& branch, const std::vector<Vertex>& vertices, double tolerance, const Progress& progress) {
    const auto vertex = [&](std::size_t i) -> const Vertex& { return vertices[branch.vertices[i]]; };
    const auto isStraight = [&](std::size_t from, std::size_t to) {
        const double reach = tolerance * cv::norm(inSpineSpace(vertex(to)) - inSpineSpace(vertex(from)));
        for (std::size_t i = from + 1; i < to; ++i) {
            if (distanceToSpine(vertex(i), vertex(from), vertex(to)) >= reach)
                return false;
        }
        return true;
    };

    // The runs in which every two successive spines could merge.
    std::vector<SpineRole>& roles = branch.roles;
    std::vector<std::pair<std::size_t, std::size_t>> runs;
    for (std::size_t from = 0, to = 1; to <= roles.size(); ++to) {
        if (to == roles.size() || roles[to - 1] == SpineRole::Link || roles[to] == SpineRole::Link ||
            !isStraight(to - 1, to + 1))
            runs.emplace_back(std::exchange(from, to), to);
    }

    // A run that bends too much as a whole is narrowed from both sides, and what falls outside is tried again.
    while (!runs.empty()) {
        const auto [first, last] = runs.back();
        runs.pop_back();
        if (last - first < 2)
            continue;
        std::size_t from = first;
        std::size_t to = last;
        for (; to - from > 2 && !isStraight(from, to); ++from, --to)
            progress.check();
        for (std::size_t i = from + 1; i < to; ++i)
            roles[i] = SpineRole::Merged;
        runs.emplace_back(first, from);
        runs.emplace_back(to, last);
    }
}

} // namespace

Graph mergeSpines(const Graph& polygons, double tolerance, Progress& progress) {
    Graph graph = polygons;
    for (Branch& branch : graph.branches) {
        progress.check();
        branch.roles.resize(branch.vertices.size() - 1, SpineRole::Part);
        std::ranges::replace(branch.roles, SpineRole::Merged, SpineRole::Part);
        mergeBranch(branch, graph.vertices, tolerance, progress);
    }
    return graph;
}

} // namespace gyxel::skeleton
