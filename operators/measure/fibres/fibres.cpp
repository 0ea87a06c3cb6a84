#include "operators/measure/fibres/fibres.h"

#include "operators/measure/fibres/bands.h"
#include "operators/measure/fibres/border_corners.h"
#include "operators/measure/fibres/crossings.h"
#include "operators/measure/fibres/routes.h"
#include "operators/measure/shapes/moments.h"

#include <algorithm>
#include <numbers>

namespace gyxel::measure {
namespace {

struct FibreAssembly {
    const cv::Mat& mask;
    const StrandNetwork& network;
    const std::vector<Segment>& segments;
    const Continuations& continuations;
    cv::Size2d pixel;

    const SegmentEnd& endAt(int end) const { return segments[end / 2].ends[end % 2]; }

    /// Extends a free end in a straight line, to the centre line of the fibre that it meets or to the edge of the mask.
    Vertex tipBeyond(int end) const {
        const SegmentEnd& from = endAt(end);
        const Vertex& node = network.vertexOf(end);
        const double toNode = std::max((pointOf(node) - from.at).dot(from.outward), 0.0);
        const auto isOtherFibre = [&](int other) { return other != end && !segments[other / 2].empty(); };
        const bool meetsFibre = continuations.isPassed[network.nodeOf(end)] ||
                                std::ranges::any_of(network.endsAtNode[network.nodeOf(end)], isOtherFibre);
        const double toCap = toNode + std::max(node.radius - 1, 0.0);
        double reach = distanceToEdge(mask, from.at, from.outward, meetsFibre ? toNode : toCap + 2 * from.width + 1);
        // A straight line may leave a thin or curved tip well before the skeleton does.
        if (!meetsFibre && reach < toCap - 0.5 * from.width)
            reach = toCap;
        while (reach > 0 && distanceToBorder(mask.size(), from.at + from.outward * reach) < -0.01)
            reach -= 0.25;
        const cv::Point2d tip = from.at + from.outward * reach;
        return {tip.x, tip.y, from.width / 2};
    }

    /// `centreLine` runs through the centres of the sections of `route`, in the same order.
    std::vector<LocalWidth> localWidthsOf(const FibreRoute& route, const std::vector<Vertex>& centreLine) const {
        std::vector<LocalWidth> widths;
        auto vertex = centreLine.begin();
        for (const int entry : route) {
            if (continuations.isOverlap[entry / 2])
                continue;
            std::vector<CrossSection> sections = wholeSections(segments[entry / 2], mask);
            if (entry % 2 == 1)
                std::ranges::reverse(sections);
            for (const CrossSection& section : sections) {
                vertex = std::ranges::find(vertex, centreLine.end(), section.centre,
                                           [](const Vertex& each) { return pointOf(each); });
                widths.push_back({.centre = calibrated(section.centre, pixel),
                                  .width = section.calibratedWidth(pixel),
                                  .vertex = static_cast<std::size_t>(vertex - centreLine.begin())});
            }
        }
        return widths;
    }

    std::vector<Vertex> centreLineOf(const FibreRoute& route) const {
        std::vector<Vertex> centreLine;
        for (const int entry : route) {
            const std::size_t before = centreLine.size();
            for (const CrossSection& section : segments[entry / 2].sections)
                centreLine.push_back({section.centre.x, section.centre.y, section.width / 2});
            if (entry % 2 == 1)
                std::reverse(centreLine.begin() + static_cast<std::ptrdiff_t>(before), centreLine.end());
            if (const int next = continuations.partner[entry ^ 1]; next >= 0)
                std::ranges::copy(bridgeBetween(endAt(entry ^ 1), endAt(next)), std::back_inserter(centreLine));
        }
        const int first = route.front();
        if (continuations.partner[first] >= 0 || (!network.isTip(first) && !network.isJunction(first))) {
            centreLine.push_back(centreLine.front());
        } else {
            centreLine.insert(centreLine.begin(), tipBeyond(first));
            centreLine.push_back(tipBeyond(route.back() ^ 1));
        }
        return centreLine;
    }

    /// Whether segment `i` of a route holds a second fibre alongside.
    bool isDoubled(const FibreRoute& route, std::size_t i) const {
        const auto widthAt = [&](std::size_t at) { return segments[route[at] / 2].width; };
        return continuations.isOverlap[route[i] / 2] ||
               (i > 0 && i + 1 < route.size() && widthAt(i) > 1.25 * std::max(widthAt(i - 1), widthAt(i + 1)));
    }

    /// The sections that show this fibre alone, or all if none does.
    std::vector<CrossSection> reliableSections(const FibreRoute& route) const {
        std::vector<CrossSection> trusted;
        std::vector<CrossSection> others;
        for (std::size_t i = 0; i < route.size(); ++i) {
            const bool doubled = isDoubled(route, i);
            for (const CrossSection& section : segments[route[i] / 2].sections)
                (section.isClean && !section.meetsBorder && !doubled ? trusted : others).push_back(section);
        }
        return trusted.empty() ? others : trusted;
    }

    /// Fills in everything except `shape`.
    TracedFibre fibreOf(const FibreRoute& route) const {
        TracedFibre fibre{.centreLine = centreLineOf(route)};
        fibre.localWidths = localWidthsOf(route, fibre.centreLine);
        setMeanWidth(fibre, reliableSections(route), pixel);
        for (const int entry : route) {
            fibre.crossings += continuations.partner[entry] >= 0 ? 1 : 0;
            fibre.touchesBorder |= std::ranges::any_of(segments[entry / 2].sections, &CrossSection::meetsBorder);
        }
        return fibre;
    }
};

/// A fibre may stick out beyond a crossing by a stub that is too short for the skeleton. Moves `tip` to the end of such
/// a stub, if no other fibre covers it and it has an edge where this fibre would have one.
bool reachStub(Vertex& tip, const Vertex& behind, double width, const cv::Mat& mask, const cv::Mat& bands) {
    const cv::Point2d ahead = unitVector(pointOf(tip) - pointOf(behind));
    const double limit = 4 * width + 20;
    const double reach = distanceToEdge(mask, pointOf(tip), ahead, limit);
    if (reach < 3.5 || reach >= limit)
        return false;
    const auto within = [&](double depth) { return pointOf(tip) + ahead * (reach - depth); };
    const auto hasEdge = [&](double side) {
        return std::ranges::all_of(std::array{1.5, 3.5}, [&](double depth) {
            const double edge = distanceToEdge(mask, within(depth), cv::Point2d(-ahead.y, ahead.x) * side, limit);
            return std::abs(edge - width / 2) < 1 + 0.15 * width;
        });
    };
    const cv::Point stub(within(1.5));
    if (!cv::Rect({}, mask.size()).contains(stub) || bands.at<int>(stub) != 0 || !(hasEdge(1) || hasEdge(-1)))
        return false;
    tip = {within(0).x, within(0).y, tip.radius};
    return true;
}

void reachStubs(std::vector<TracedFibre>& fibres, const cv::Mat& mask, Progress& progress) {
    const cv::Mat bands = paintFibreBands(fibres, mask, progress);
    for (TracedFibre& fibre : fibres) {
        std::vector<Vertex>& centreLine = fibre.centreLine;
        if (centreLine.front() == centreLine.back())
            continue;
        const auto back = std::min<std::ptrdiff_t>(8, std::ssize(centreLine) - 1);
        fibre.crossings += reachStub(centreLine.front(), centreLine[back], fibre.widthInPixels, mask, bands) ? 1 : 0;
        fibre.crossings +=
            reachStub(centreLine.back(), centreLine.rbegin()[back], fibre.widthInPixels, mask, bands) ? 1 : 0;
    }
}

void reverseFibre(TracedFibre& fibre) {
    std::ranges::reverse(fibre.centreLine);
    std::ranges::reverse(fibre.localWidths);
    for (LocalWidth& local : fibre.localWidths)
        local.vertex = fibre.centreLine.size() - 1 - local.vertex;
}

void placeLocalWidths(std::vector<LocalWidth>& widths, const std::vector<cv::Point2d>& centreLine) {
    std::vector<double> positions{0};
    for (std::size_t i = 1; i < centreLine.size(); ++i)
        positions.push_back(positions.back() + cv::norm(centreLine[i] - centreLine[i - 1]));
    for (std::size_t i = 0; i < widths.size(); ++i) {
        LocalWidth& local = widths[i];
        local.position = positions[local.vertex];
        if (i > 0 && widths[i - 1].vertex + 1 == local.vertex) {
            const double halfStep = (local.position - widths[i - 1].position) / 2;
            local.length += halfStep;
            widths[i - 1].length += halfStep;
        }
    }
}

void measureCentreLine(TracedFibre& fibre, cv::Size imageSize, cv::Size2d pixel) {
    std::vector<Vertex>& centreLine = fibre.centreLine;
    if (std::pair(centreLine.back().y, centreLine.back().x) < std::pair(centreLine.front().y, centreLine.front().x))
        reverseFibre(fibre);
    std::vector<cv::Point2d> points;
    for (const Vertex& vertex : centreLine) {
        points.push_back(calibrated(pointOf(vertex), pixel));
        fibre.touchesBorder |= distanceToBorder(imageSize, pointOf(vertex)) < 0.75;
    }
    placeLocalWidths(fibre.localWidths, points);
    // At a smaller scale, the steps of the pixel grid would count as bends.
    const double scale = std::max(20 * std::max(pixel.width, pixel.height), 2 * fibre.width);
    fibre.shape = shapeOfLine(points, scale);
}

} // namespace

std::vector<TracedFibre> traceFibres(const cv::Mat& mask, cv::Size2d pixel, const FibreLimits& limits,
                                     Progress& progress) {
    Progress thinning(progress, 0, 0.6);
    const StrandNetwork network = cutAtBorderCorners(strandsOf(mask, thinning), mask.size());
    const std::vector<Segment> segments = segmentsOf(mask, network, progress);
    progress.report(0.8);
    const Continuations continuations =
        continueThroughCrossings(mask, network, segments, limits.maxBend * std::numbers::pi / 180, progress);
    const FibreAssembly assembly{mask, network, segments, continuations, pixel};
    std::vector<TracedFibre> fibres;
    for (const FibreRoute& route : routesThrough(segments, continuations.partner, continuations.isOverlap)) {
        progress.check();
        fibres.push_back(assembly.fibreOf(route));
    }
    reachStubs(fibres, mask, progress);
    finishFibres(fibres, mask.size(), pixel, limits);
    return fibres;
}

void setMeanWidth(TracedFibre& fibre, std::vector<CrossSection> sections, cv::Size2d pixel) {
    const double median = medianWidth(sections);
    std::erase_if(sections, [&](const CrossSection& s) { return std::abs(s.width - median) > 0.25 * median + 1; });
    for (const CrossSection& section : sections) {
        fibre.width += section.calibratedWidth(pixel);
        fibre.widthInPixels += section.width;
    }
    fibre.width /= static_cast<double>(sections.size());
    fibre.widthInPixels /= static_cast<double>(sections.size());
}

void finishFibres(std::vector<TracedFibre>& fibres, cv::Size imageSize, cv::Size2d pixel, const FibreLimits& limits) {
    for (TracedFibre& fibre : fibres)
        measureCentreLine(fibre, imageSize, pixel);
    std::erase_if(fibres, [&](const TracedFibre& fibre) {
        return lengthThrough(fibre.centreLine) < limits.minLength ||
               fibre.shape.length < limits.minAspect * fibre.width;
    });
    std::ranges::stable_sort(fibres, {}, [](const TracedFibre& fibre) {
        return std::pair(cvRound(fibre.centreLine.front().y), fibre.centreLine.front().x);
    });
}

void addCentreLine(Graph& graph, const std::vector<Vertex>& centreLine) {
    const bool isRing = centreLine.front() == centreLine.back();
    std::vector<int>& vertices = graph.branches.emplace_back().vertices;
    for (std::size_t i = 0; i < centreLine.size() - (isRing ? 1 : 0); ++i) {
        vertices.push_back(static_cast<int>(graph.vertices.size()));
        graph.vertices.push_back(centreLine[i]);
    }
    if (isRing)
        vertices.push_back(vertices.front());
}

Graph fibreGraph(const std::vector<TracedFibre>& fibres, cv::Size imageSize) {
    Graph graph;
    graph.size = imageSize;
    for (const TracedFibre& fibre : fibres)
        addCentreLine(graph, fibre.centreLine);
    return graph;
}

} // namespace gyxel::measure
