#include "operators/measure/strands/strands.h"

#include "operators/distance/maps/distance_map.h"
#include "operators/skeleton/graph/skeleton_graph.h"
#include "operators/skeleton/lines/skeleton.h"

#include <algorithm>

namespace gyxel::measure {
namespace {

StrandNetwork networkOf(std::vector<Strand> strands, std::size_t nodeCount) {
    StrandNetwork network{std::move(strands), std::vector<std::vector<int>>(nodeCount)};
    for (int end = 0; end < 2 * std::ssize(network.strands); ++end)
        network.endsAtNode[network.nodeOf(end)].push_back(end);
    return network;
}

StrandNetwork networkOf(const Graph& graph) {
    std::vector<int> nodeOfVertex(graph.vertices.size(), -1);
    int nodeCount = 0;
    const auto nodeAt = [&](int vertex) {
        if (nodeOfVertex[vertex] < 0)
            nodeOfVertex[vertex] = nodeCount++;
        return nodeOfVertex[vertex];
    };
    std::vector<Strand> strands;
    for (const Branch& branch : graph.branches) {
        Strand& strand = strands.emplace_back();
        strand.nodes = {nodeAt(branch.vertices.front()), nodeAt(branch.vertices.back())};
        for (const int vertex : branch.vertices)
            strand.vertices.push_back(graph.vertices[vertex]);
    }
    return networkOf(std::move(strands), nodeCount);
}

/// Detaches the short spurs from their junctions. A junction that has only spurs keeps the two longest.
bool detachSpurs(StrandNetwork& network) {
    const auto protrusion = [&](int end) {
        return lengthThrough(network.strands[end / 2].vertices) + network.vertexOf(end ^ 1).radius -
               network.vertexOf(end).radius;
    };
    std::vector<int> spurs;
    for (const std::vector<int>& ends : network.endsAtNode) {
        if (ends.size() < 3)
            continue;
        std::vector<int> here;
        std::ranges::copy_if(ends, std::back_inserter(here), [&](int end) {
            return network.isTip(end ^ 1) && protrusion(end) < 0.8 * network.vertexOf(end).radius + 1.5;
        });
        if (here.size() == ends.size()) {
            std::ranges::stable_sort(here, {}, protrusion);
            here.resize(here.size() - 2);
        }
        spurs.insert(spurs.end(), here.begin(), here.end());
    }
    for (const int end : spurs) {
        std::erase(network.endsAtNode[network.nodeOf(end)], end);
        network.strands[end / 2].vertices.clear();
    }
    return !spurs.empty();
}

/// Joins the strands at each node where exactly two meet, and drops the empty strands.
StrandNetwork rejoined(StrandNetwork network) {
    std::vector<Strand> joined;
    const auto follow = [&](int end) {
        Strand whole{{}, {network.nodeOf(end), 0}};
        while (!network.strands[end / 2].vertices.empty()) {
            std::vector<Vertex> part = std::exchange(network.strands[end / 2].vertices, {});
            if (end % 2 == 1)
                std::ranges::reverse(part);
            whole.vertices.insert(whole.vertices.end(), part.begin() + (whole.vertices.empty() ? 0 : 1), part.end());
            whole.nodes[1] = network.nodeOf(end ^ 1);
            const std::vector<int>& there = network.endsAtNode[whole.nodes[1]];
            if (there.size() == 2)
                end = there[0] == (end ^ 1) ? there[1] : there[0];
        }
        if (!whole.vertices.empty())
            joined.push_back(std::move(whole));
    };
    const int ends = 2 * static_cast<int>(network.strands.size());
    for (int end = 0; end < ends; ++end) {
        if (network.isTip(end) || network.isJunction(end))
            follow(end);
    }
    for (int ring = 0; ring < ends; ring += 2)
        follow(ring);
    return networkOf(std::move(joined), network.endsAtNode.size());
}

} // namespace

double lengthThrough(const std::vector<Vertex>& vertices) {
    double length = 0;
    for (std::size_t i = 1; i < vertices.size(); ++i)
        length += cv::norm(pointOf(vertices[i]) - pointOf(vertices[i - 1]));
    return length;
}

StrandNetwork strandsOf(const cv::Mat& mask, Progress& progress) {
    const Metric metric = Metric::parse("5-7-11");
    Progress mapping(progress, 0, 0.2);
    Progress thinning(progress, 0.2, 0.8);
    Progress tracing(progress, 0.8, 1);
    const cv::Mat line = skeleton::weightedSkeleton(distance::distanceMap(mask, metric, Border::Background, mapping),
                                                    metric, Border::Background, skeleton::defaultPrune, thinning);
    StrandNetwork network = networkOf(skeleton::skeletonGraph(line, metric, tracing));
    // A ragged end forks more than once; further rounds would start to eat real branches.
    constexpr int rounds = 3;
    for (int round = 0; round < rounds && detachSpurs(network); ++round)
        network = rejoined(std::move(network));
    return network;
}

} // namespace gyxel::measure
