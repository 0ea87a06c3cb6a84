#include "operators/measure/fibres/stretches.h"

#include "core/base/parallel.h"

#include <algorithm>

namespace gyxel::measures {
namespace {

const Vertex& vertexFrom(const StrandNetwork& network, int end, int steps) {
    const std::vector<Vertex>& vertices = network.strands[end / 2].vertices;
    return vertices[end % 2 == 0 ? steps : vertices.size() - 1 - steps];
}

/// How many vertices from `end` lie in the disc of its junction.
int verticesInJunction(const StrandNetwork& network, int end) {
    const Vertex& junction = network.vertexOf(end);
    const auto count = static_cast<int>(network.strands[end / 2].vertices.size());
    int steps = 0;
    while (network.isJunction(end) && steps < count &&
           cv::norm(placeOf(vertexFrom(network, end, steps)) - placeOf(junction)) < junction.radius + 1)
        ++steps;
    return steps;
}

/// How many vertices from `end` are shaped by its tip or by the frame, and not by the two sides alone.
int verticesInTip(const StrandNetwork& network, int end, cv::Size frame) {
    const auto count = static_cast<int>(network.strands[end / 2].vertices.size());
    int steps = 0;
    for (; network.isTip(end) && steps < count; ++steps) {
        const Vertex& vertex = vertexFrom(network, end, steps);
        const bool atFrame = distanceToFrame(frame, placeOf(vertex)) < 1.1 * vertex.radius + 1.5;
        if (cv::norm(placeOf(vertex) - placeOf(network.vertexOf(end))) >= (atFrame ? 8 : 2.2) * vertex.radius + 1)
            break;
    }
    return steps;
}

StretchEnd endOf(const Stretch& stretch, bool isLast, double baseInWidths) {
    const std::span all(stretch.sections);
    const std::size_t base = std::min(static_cast<std::size_t>(8 + baseInWidths * stretch.width), all.size());
    const auto near = isLast ? all.last(base) : all.first(base);
    const cv::Point2d forward = unitVector(near.back().centre - near.front().centre);
    return {isLast ? near.back().centre : near.front().centre, isLast ? forward : -forward, medianWidth(near)};
}

Stretch stretchOf(const cv::Mat& mask, const StrandNetwork& network, int strand) {
    const std::span all(network.strands[strand].vertices);
    const int first = 2 * strand;
    const int last = first + 1;
    int begin = verticesInJunction(network, first);
    int end = static_cast<int>(all.size()) - verticesInJunction(network, last);
    const bool isLone = !network.isJunction(first) && !network.isJunction(last);
    if (end - begin < (isLone ? 2 : 4))
        return {};
    // The tips may take up to half of a short strand.
    const int tipShare = (end - begin) / (isLone ? 4 : 2);
    begin += std::min(verticesInTip(network, first, mask.size()), tipShare);
    end -= std::min(verticesInTip(network, last, mask.size()), tipShare);

    Stretch stretch{.sections = sectionsAlong(mask, all.subspan(begin, end - begin))};
    stretch.width = medianWidth(stretch.sections);
    // Between two junctions, less than this is part of the crossing and has no direction of its own.
    if (network.isJunction(first) && network.isJunction(last) && end - begin < 0.75 * stretch.width)
        return {};
    stretch.ends = {endOf(stretch, false, network.isTip(first) ? 1 : 2),
                    endOf(stretch, true, network.isTip(last) ? 1 : 2)};
    return stretch;
}

} // namespace

double medianWidth(std::span<const CrossSection> sections) {
    std::vector<double> widths(sections.size());
    std::ranges::transform(sections, widths.begin(), &CrossSection::width);
    const auto middle = widths.begin() + std::ssize(widths) / 2;
    std::ranges::nth_element(widths, middle);
    return *middle;
}

std::vector<Stretch> stretchesOf(const cv::Mat& mask, const StrandNetwork& network, Progress& progress) {
    std::vector<Stretch> stretches(network.strands.size());
    forEachBand(static_cast<int>(stretches.size()), 16, progress, [&](int begin, int end) {
        for (int strand = begin; strand < end; ++strand)
            stretches[strand] = stretchOf(mask, network, strand);
    });
    return stretches;
}

} // namespace gyxel::measures
