#include "operators/measure/fibres/segments.h"

#include "core/base/parallel.h"
#include "operators/common/quantile.h"

#include <algorithm>

namespace gyxel::measure {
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
           cv::norm(pointOf(vertexFrom(network, end, steps)) - pointOf(junction)) < junction.radius + 1)
        ++steps;
    return steps;
}

/// How many vertices from `end` are distorted by the image border, or lead into a corner, where the radius falls fast.
int verticesInTip(const StrandNetwork& network, int end, cv::Size imageSize) {
    if (!network.isTip(end))
        return 0;
    const auto count = static_cast<int>(network.strands[end / 2].vertices.size());
    int steps = 0;
    for (; steps + 1 < count; ++steps) {
        const Vertex& vertex = vertexFrom(network, end, steps);
        const Vertex& later = vertexFrom(network, end, std::min(steps + 3 + cvRound(vertex.radius), count - 1));
        const bool atBorder = distanceToBorder(imageSize, pointOf(vertex)) < 1.1 * vertex.radius + 1.5;
        if (vertex.radius > 0.93 * later.radius - 0.3 && (!atBorder || steps > 8 * vertex.radius))
            break;
    }
    return steps + 2 + cvRound(vertexFrom(network, end, steps).radius / 2);
}

SegmentEnd endOf(const Segment& segment, bool isLast, bool isTip) {
    const std::span all(segment.sections);
    const auto inward = [&](std::size_t steps) { return all[isLast ? all.size() - 1 - steps : steps].centre; };
    const std::size_t base = std::min(static_cast<std::size_t>(7 + (isTip ? 1 : 2) * segment.width), all.size() - 1);
    cv::Point2d outward = unitVector(inward(0) - inward(base));
    // On a bend, the chord points off the tangent. Extrapolate the direction, so that it leads to the tip.
    if (isTip && 2 * base < all.size())
        outward = unitVector(outward * 1.75 - unitVector(inward(base) - inward(2 * base)) * 0.75);
    return {inward(0), outward, medianWidth(isLast ? all.last(base + 1) : all.first(base + 1))};
}

Segment segmentOf(const cv::Mat& mask, const StrandNetwork& network, int strand) {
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

    Segment segment{.sections = sectionsAlong(mask, all.subspan(begin, end - begin))};
    segment.width = medianWidth(segment.sections);
    // A shorter strand between two junctions is part of the crossing, and has no direction of its own.
    if (network.isJunction(first) && network.isJunction(last) && end - begin < 0.75 * segment.width)
        return {};
    segment.ends = {endOf(segment, false, network.isTip(first)), endOf(segment, true, network.isTip(last))};
    return segment;
}

} // namespace

double medianWidth(std::span<const CrossSection> sections) {
    std::vector<double> widths(sections.size());
    std::ranges::transform(sections, widths.begin(), &CrossSection::width);
    return rankedValue(std::move(widths));
}

std::vector<CrossSection> wholeSections(const Segment& segment, const cv::Mat& mask) {
    double widest = 0;
    for (const CrossSection& section : segment.sections)
        widest = std::max(widest, section.isClean ? section.width : 0);
    const double limit = 0.6 * widest + 2;
    std::vector<CrossSection> whole;
    for (CrossSection section : segment.sections) {
        if (!section.isClean) {
            const cv::Point2d across(-section.along.y, section.along.x);
            const double left = distanceToEdge(mask, section.centre, across, limit);
            const double right = distanceToEdge(mask, section.centre, -across, limit);
            section.isClean = left < limit && right < limit && left + right > 0;
            section.width = left + right;
        }
        if (section.isClean && !section.meetsBorder)
            whole.push_back(section);
    }
    return whole;
}

std::vector<Segment> segmentsOf(const cv::Mat& mask, const StrandNetwork& network, Progress& progress) {
    std::vector<Segment> segments(network.strands.size());
    forEachBand(static_cast<int>(segments.size()), 16, progress, [&](int begin, int end) {
        for (int strand = begin; strand < end; ++strand)
            segments[strand] = segmentOf(mask, network, strand);
    });
    return segments;
}

} // namespace gyxel::measure
