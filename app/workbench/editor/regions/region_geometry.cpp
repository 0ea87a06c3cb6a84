#include "app/workbench/editor/regions/region_geometry.h"

#include "core/values/region_shapes.h"

#include <opencv2/imgproc.hpp>

namespace gyxel {
namespace {

/// Where each handle of a box lies: 0 and 1 stand for its two sides.
constexpr std::array<QPointF, 8> boxHandles{{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0.5, 0}, {1, 0.5}, {0.5, 1}, {0, 0.5}}};

bool isBox(const Region& region) {
    return region.shape == Region::Shape::Rectangle || region.shape == Region::Shape::Ellipse;
}

/// The two ends of one side of a box after one of them has moved.
std::pair<double, double> stretched(double low, double high, double handle, int offset) {
    const double fixed = handle == 0 ? high : low;
    const double moved = (handle == 0 ? low : high) + (handle == 0.5 ? 0 : offset);
    return moved < fixed ? std::pair(std::min(moved, fixed - 1), fixed) : std::pair(fixed, std::max(moved, fixed + 1));
}

} // namespace

Region regionThrough(Region::Shape shape, const QPolygon& pixels) {
    Region region{.shape = shape, .paths = {{}}};
    if (isBox(region)) {
        const QRect box = QPolygon({pixels.front(), pixels.back()}).boundingRect();
        region.paths = {{{box.left() - 0.5, box.top() - 0.5}, {box.right() + 0.5, box.bottom() + 0.5}}};
        return region;
    }
    for (const QPoint& pixel : pixels)
        region.paths.front().emplace_back(pixel.x(), pixel.y());
    return region;
}

QPolygon simplifiedStroke(const QPolygon& stroke, double tolerance) {
    std::vector<cv::Point> points;
    for (const QPoint& pixel : stroke)
        points.emplace_back(pixel.x(), pixel.y());
    std::vector<cv::Point> corners;
    cv::approxPolyDP(points, corners, tolerance, true);
    return polygonOf(corners).toPolygon();
}

QPolygonF handlesOf(const Region& region) {
    constexpr qsizetype mostHandles = 500;
    QPolygonF handles;
    if (isBox(region)) {
        const cv::Rect2d box = boundsOf(region.paths);
        for (const QPointF& share : boxHandles)
            handles << QPointF(box.x + share.x() * box.width, box.y + share.y() * box.height);
        return handles;
    }
    for (const RegionPath& path : region.paths)
        handles += polygonOf(path);
    return handles.size() <= mostHandles ? handles : QPolygonF();
}

std::optional<int> handleAt(const Region& region, QPointF point, double tolerance) {
    const QPolygonF handles = handlesOf(region);
    std::optional<int> nearest;
    for (int index = 0; index < handles.size(); ++index) {
        if (const double gap = QLineF(handles[index], point).length(); gap <= tolerance) {
            tolerance = gap;
            nearest = index;
        }
    }
    return nearest;
}

bool isOnOutline(const Region& region, QPointF point, double tolerance) {
    if (region.shape == Region::Shape::Points)
        return handleAt(region, point, tolerance).has_value();
    return std::ranges::any_of(sketchOf(region).lines,
                               [&](const QPolygonF& line) { return distanceToLine(point, line) <= tolerance; });
}

bool isInside(const Region& region, QPointF point) {
    const auto surrounds = [&](const QPolygonF& ring) { return ring.containsPoint(point, Qt::OddEvenFill); };
    return enclosesArea(region) && std::ranges::count_if(sketchOf(region).lines, surrounds) % 2 == 1;
}

Region dragged(Region region, std::optional<int> handle, QPoint offset) {
    if (handle && isBox(region)) {
        const cv::Rect2d box = boundsOf(region.paths);
        const auto [left, right] = stretched(box.x, box.br().x, boxHandles.at(*handle).x(), offset.x());
        const auto [top, bottom] = stretched(box.y, box.br().y, boxHandles.at(*handle).y(), offset.y());
        region.paths = {{{left, top}, {right, bottom}}};
        return region;
    }
    int index = 0;
    for (RegionPath& path : region.paths) {
        for (cv::Point2d& point : path) {
            if (handle.value_or(index) == index)
                point += cv::Point2d(offset.x(), offset.y());
            ++index;
        }
    }
    return region;
}

Sketch sketchOf(const Region& region) {
    Sketch sketch{.handles = handlesOf(region)};
    if (region.shape == Region::Shape::Points)
        return sketch;
    for (const RegionPath& path : outlineOf(region))
        sketch.lines.push_back(enclosesArea(region) ? closedRing(polygonOf(path)) : polygonOf(path));
    return sketch;
}

} // namespace gyxel
