#include "operators/common/region_runs.h"

#include "core/values/region_shapes.h"

#include <algorithm>
#include <cmath>

namespace gyxel {
namespace {

/// The first pixel whose centre lies beyond `coordinate`, from 0 to `length`.
int firstPixelBeyond(double coordinate, int length) {
    return static_cast<int>(std::clamp(std::floor(coordinate) + 1, 0.0, static_cast<double>(length)));
}

void visitBetween(int y, double left, double right, int width, const RunVisitor& visit) {
    // An edge that passes through a centre must not miss it by a rounding error.
    constexpr double margin = 1e-8;
    const int begin = firstPixelBeyond(left + margin, width);
    if (const int end = firstPixelBeyond(right + margin, width); begin < end)
        visit(y, begin, end);
}

struct RingEdge {
    cv::Point2d top;
    double slope = 0;
    int firstRow = 0;
    int endRow = 0;
};

std::vector<RingEdge> edgesByFirstRow(const std::vector<RegionPath>& rings, int height) {
    std::vector<RingEdge> edges;
    for (const RegionPath& ring : rings) {
        for (std::size_t i = 0; i < ring.size(); ++i) {
            const auto [top, bottom] = std::ranges::minmax(ring[i], ring[(i + 1) % ring.size()], {}, &cv::Point2d::y);
            const int firstRow = firstPixelBeyond(top.y, height);
            if (const int endRow = firstPixelBeyond(bottom.y, height); firstRow < endRow)
                edges.push_back({top, (bottom.x - top.x) / std::max(bottom.y - top.y, 1e-200), firstRow, endRow});
        }
    }
    std::ranges::sort(edges, {}, &RingEdge::firstRow);
    return edges;
}

void visitRings(const std::vector<RegionPath>& rings, cv::Size size, Progress& progress, const RunVisitor& visit) {
    const std::vector<RingEdge> edges = edgesByFirstRow(rings, size.height);
    std::vector<RingEdge> active;
    std::vector<double> crossings;
    auto next = edges.begin();
    for (int y = 0; next != edges.end() || !active.empty(); ++y) {
        progress.check();
        if (active.empty())
            y = next->firstRow;
        for (; next != edges.end() && next->firstRow == y; ++next)
            active.push_back(*next);
        crossings.clear();
        for (const RingEdge& edge : active)
            crossings.push_back(edge.top.x + (y - edge.top.y) * edge.slope);
        std::ranges::sort(crossings);
        for (std::size_t i = 0; i + 1 < crossings.size(); i += 2)
            visitBetween(y, crossings[i], crossings[i + 1], size.width, visit);
        std::erase_if(active, [y](const RingEdge& edge) { return edge.endRow == y + 1; });
    }
}

void visitEllipse(const cv::Rect2d& box, cv::Size size, const RunVisitor& visit) {
    const cv::Point2d centre = (box.tl() + box.br()) / 2;
    for (int y = firstPixelBeyond(box.y, size.height); y < firstPixelBeyond(box.br().y, size.height); ++y) {
        const double height = 2 * (y - centre.y) / box.height;
        const double reach = box.width / 2 * std::sqrt(std::max(1 - height * height, 0.0));
        visitBetween(y, centre.x - reach, centre.x + reach, size.width, visit);
    }
}

void visitNearest(cv::Point2d point, cv::Size size, const RunVisitor& visit) {
    const cv::Point pixel(cvFloor(point.x + 0.5), cvFloor(point.y + 0.5));
    if (cv::Rect({}, size).contains(pixel))
        visit(pixel.y, pixel.x, pixel.x + 1);
}

void visitSegment(cv::Point2d from, cv::Point2d to, cv::Size size, const RunVisitor& visit) {
    const bool isSteep = std::abs(to.y - from.y) > std::abs(to.x - from.x);
    const auto [start, stop] = isSteep ? std::pair(from.y, to.y) : std::pair(from.x, to.x);
    const int length = isSteep ? size.height : size.width;
    const int end = firstPixelBeyond(std::max(start, stop), length);
    for (int step = firstPixelBeyond(std::min(start, stop), length); step < end; ++step)
        visitNearest(from + (to - from) * (step - start) / (stop - start), size, visit);
}

} // namespace

void forEachRun(const Region& region, cv::Size size, Progress& progress, const RunVisitor& visit) {
    progress.check();
    switch (region.shape) {
    case Region::Shape::Ellipse:
        visitEllipse(boundsOf(region.paths), size, visit);
        break;
    case Region::Shape::Rectangle:
        visitRings(outlineOf(region), size, progress, visit);
        break;
    case Region::Shape::Polygon:
        visitRings(region.paths, size, progress, visit);
        break;
    case Region::Shape::Line:
    case Region::Shape::Points:
        for (const RegionPath& path : region.paths) {
            for (std::size_t i = 0; i < path.size(); ++i) {
                progress.check();
                visitNearest(path[i], size, visit);
                if (region.shape == Region::Shape::Line && i > 0)
                    visitSegment(path[i - 1], path[i], size, visit);
            }
        }
        break;
    }
}

} // namespace gyxel
