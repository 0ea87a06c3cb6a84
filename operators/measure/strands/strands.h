#pragma once

#include "core/base/progress.h"
#include "core/values/graph.h"

namespace gyxel::measure {

/// A branch of a skeleton between two nodes, with a vertex for each pixel. A ring or a single point has one node twice.
struct Strand {
    std::vector<Vertex> vertices;
    std::array<int, 2> nodes{};
};

/// End 2s is the first vertex of strand s, and end 2s + 1 its last.
struct StrandNetwork {
    std::vector<Strand> strands;
    std::vector<std::vector<int>> endsAtNode;

    int nodeOf(int end) const { return strands[end / 2].nodes[end % 2]; }
    const Vertex& vertexOf(int end) const {
        return end % 2 == 0 ? strands[end / 2].vertices.front() : strands[end / 2].vertices.back();
    }
    bool isTip(int end) const { return endsAtNode[nodeOf(end)].size() == 1; }
    bool isJunction(int end) const { return endsAtNode[nodeOf(end)].size() > 2; }
};

inline cv::Point2d pointOf(const Vertex& vertex) {
    return {vertex.x, vertex.y};
}

/// The length of the polyline through `vertices`, in pixels.
double lengthThrough(const std::vector<Vertex>& vertices);

/// The 5-7-11 skeleton of a uint8 mask, without short spurs such as those into corners and bumps. A spur is short if it
/// sticks out of its junction's disc by less than about the radius. The topology of the mask is kept. The outside of
/// the image is background.
StrandNetwork strandsOf(const cv::Mat& mask, Progress& progress);

} // namespace gyxel::measure
