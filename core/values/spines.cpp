#include "core/values/spines.h"

#include "core/values/convex_hull.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gyxel {
namespace {

/// Thiel's five tolerances, and on from there by halves and thirds.
double coarserThan(double tolerance) {
    for (const double rung : {1.5, 2.5, 4.0, 6.0}) {
        if (rung > tolerance)
            return rung;
    }
    const double power = std::ldexp(1.0, std::ilogb(tolerance));
    return tolerance < 1.5 * power ? 1.5 * power : 2 * power;
}

SpineRole roleOf(const Graph& graph, const Branch& branch, std::size_t spine) {
    if (!branch.roles.empty())
        return branch.roles[spine];
    return graph.tolerance || spine == 0 ? SpineRole::Part : SpineRole::Merged;
}

/// Points whose hull is the disc of a vertex.
void addRim(const Graph& graph, int index, std::vector<cv::Point2d>& rim) {
    const Vertex& vertex = graph.vertices.at(index);
    const double radius = std::max(vertex.radius - 0.5, 0.25);
    const auto addMirrored = [&](double x, double y) {
        for (const double across : {-x, x}) {
            for (const double down : {-y, y})
                rim.emplace_back(vertex.x + radius * across, vertex.y + radius * down);
        }
    };
    if (graph.metric && !graph.metric->moves().empty()) {
        for (const ChamferMove& move : graph.metric->moves()) {
            const double length = graph.metric->length(move.weight);
            addMirrored(move.x / length, move.y / length);
        }
        return;
    }
    const int sides = static_cast<int>(std::clamp(3 * std::sqrt(radius), 4.0, 32.0));
    for (int i = 0; i <= sides; ++i)
        addMirrored(std::cos(std::numbers::pi / 2 * i / sides), std::sin(std::numbers::pi / 2 * i / sides));
}

} // namespace

std::vector<double> levelTolerances(const Graph& graph) {
    std::vector<double> tolerances{graph.tolerance.value_or(0)};
    if (!graph.tolerance)
        return tolerances;
    for (const Branch& branch : graph.branches) {
        for (std::size_t i = 1; i + 1 < branch.vertices.size(); ++i) {
            const double deviation = graph.vertices[branch.vertices[i]].deviation;
            if (deviation >= Vertex::lasting)
                continue;
            double rung = coarserThan(*graph.tolerance);
            while (rung < deviation)
                rung = coarserThan(rung);
            if (std::ranges::find(tolerances, rung) == tolerances.end())
                tolerances.push_back(rung);
        }
    }
    std::ranges::sort(tolerances);
    return tolerances;
}

std::vector<Spine> spinesAt(const Graph& graph, int level) {
    double tolerance = -1;
    if (level > 0 && graph.tolerance) {
        const std::vector<double> tolerances = levelTolerances(graph);
        if (tolerances.size() > 1)
            tolerance = tolerances[std::min<std::size_t>(level, tolerances.size() - 1)];
    }
    std::vector<Spine> spines;
    int parts = 0;
    for (int index = 0; index < std::ssize(graph.branches); ++index) {
        const Branch& branch = graph.branches[index];
        const std::vector<int>& chain = branch.vertices;
        if (chain.size() == 1)
            spines.push_back({chain[0], chain[0], index, ++parts});
        bool partIsOpen = false;
        bool isLink = true;
        for (std::size_t from = 0, to = 1; to < chain.size(); ++to) {
            isLink = isLink && roleOf(graph, branch, to - 1) == SpineRole::Link;
            if (to + 1 < chain.size() && graph.vertices[chain[to]].deviation <= tolerance)
                continue;
            if (!isLink && !(partIsOpen && roleOf(graph, branch, from) == SpineRole::Merged))
                ++parts;
            spines.push_back({chain[from], chain[to], index, isLink ? 0 : parts});
            partIsOpen = !isLink;
            isLink = true;
            from = to;
        }
    }
    return spines;
}

std::vector<cv::Point2d> discOutline(const Graph& graph, int vertex) {
    return gyxelOutline(graph, {.from = vertex, .to = vertex});
}

std::vector<cv::Point2d> gyxelOutline(const Graph& graph, const Spine& spine) {
    std::vector<cv::Point2d> rims;
    addRim(graph, spine.from, rims);
    addRim(graph, spine.to, rims);
    return convexHull(std::move(rims));
}

} // namespace gyxel
