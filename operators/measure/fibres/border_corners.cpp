#include "operators/measure/fibres/border_corners.h"

#include "operators/measure/strands/sections.h"

#include <algorithm>
#include <optional>

namespace gyxel::measure {
namespace {

/// The vertex near the image border where a strand turns most, if it turns by over 60° within two widths each way.
std::optional<int> sharpestBorderCorner(const std::vector<Vertex>& vertices, cv::Size imageSize) {
    std::optional<int> corner;
    double leastCosine = 0.5;
    for (int i = 0; i < std::ssize(vertices); ++i) {
        const cv::Point2d here = pointOf(vertices[i]);
        const int reach = 4 + cvRound(4 * vertices[i].radius);
        if (i < reach || i + reach >= std::ssize(vertices) ||
            distanceToBorder(imageSize, here) > 2 * vertices[i].radius)
            continue;
        const double cosine =
            unitVector(here - pointOf(vertices[i - reach])).dot(unitVector(pointOf(vertices[i + reach]) - here));
        if (cosine < leastCosine) {
            leastCosine = cosine;
            corner = i;
        }
    }
    return corner;
}

/// The part beyond `vertex` becomes the last strand, and both parts get a tip there.
void cutStrand(StrandNetwork& network, int strand, int vertex) {
    const auto added = static_cast<int>(network.strands.size());
    const auto tip = static_cast<int>(network.endsAtNode.size());
    Strand& first = network.strands[strand];
    Strand second{{first.vertices.begin() + vertex, first.vertices.end()}, {tip + 1, first.nodes[1]}};
    std::ranges::replace(network.endsAtNode[first.nodes[1]], 2 * strand + 1, 2 * added + 1);
    first.vertices.resize(vertex + 1);
    first.nodes[1] = tip;
    network.endsAtNode.push_back({2 * strand + 1});
    network.endsAtNode.push_back({2 * added});
    network.strands.push_back(std::move(second));
}

} // namespace

StrandNetwork cutAtBorderCorners(StrandNetwork network, cv::Size imageSize) {
    for (int strand = 0; strand < std::ssize(network.strands); ++strand) {
        const bool isRing = !network.isTip(2 * strand) && !network.isJunction(2 * strand);
        if (isRing)
            continue;
        while (const auto corner = sharpestBorderCorner(network.strands[strand].vertices, imageSize))
            cutStrand(network, strand, *corner);
    }
    return network;
}

} // namespace gyxel::measure
