#include "app/workbench/loupe/probe.h"

#include "core/base/error.h"
#include "operators/distance/metrics/distance_formula.h"

#include <QPainter>

namespace gyxel {
namespace {

/// Larger balls would take too long to follow the pointer.
constexpr int farthestReach = 1 << 14;

/// For dy = 0, 1…, how far the ball reaches along x. Distances grow with |dx| and |dy|, so one walk finds them all.
std::vector<int> halfWidths(const std::function<bool(int dx, int dy)>& isInside) {
    int dx = 0;
    while (dx <= farthestReach && isInside(dx + 1, 0))
        ++dx;
    std::vector<int> widths;
    for (int dy = 0; dy <= farthestReach && isInside(0, dy); ++dy) {
        while (dx > 0 && !isInside(dx, dy))
            --dx;
        widths.push_back(dx);
    }
    return widths.size() > farthestReach || (!widths.empty() && widths[0] > farthestReach) ? std::vector<int>()
                                                                                           : widths;
}

QPolygonF outlineOf(const std::vector<int>& widths, QPoint centre) {
    const int reach = static_cast<int>(widths.size()) - 1;
    QPolygonF outline;
    for (const int side : {1, -1}) {
        for (int dy = -reach; dy <= reach; ++dy) {
            const double edge = widths[std::abs(dy)] + 0.5;
            outline << centre + side * QPointF(edge, dy - 0.5) << centre + side * QPointF(edge, dy + 0.5);
        }
    }
    return outline;
}

std::optional<QPoint> nearestOnRim(const Picture& map, const distance::DistanceFormula& ruler, QPoint pixel,
                                   double value, const std::vector<int>& widths) {
    const auto isBackground = [&](QPoint at) {
        const cv::Point point(at.x(), at.y());
        return point.inside({{}, map.image.size()}) ? sampleAt(map.levels[0], point) == 0
                                                    : map.image.rule()->border == Border::Background;
    };
    const auto rows = static_cast<int>(widths.size());
    for (int dy = -rows; dy <= rows; ++dy) {
        const int first = std::abs(dy) < rows ? widths[std::abs(dy)] + 1 : 0;
        for (int dx = first; dx <= widths[0] + 1 && ruler.value(dx, dy) <= value; ++dx) {
            for (const QPoint at : {pixel + QPoint(-dx, dy), pixel + QPoint(dx, dy)}) {
                if (isBackground(at))
                    return at;
            }
        }
    }
    return std::nullopt;
}

} // namespace

QPolygonF ballOutline(QPoint centre, const std::function<bool(int dx, int dy)>& isInside) {
    return outlineOf(halfWidths(isInside), centre);
}

std::optional<Probe> probeAt(const Picture& distances, QPoint pixel) {
    const Image& image = distances.image;
    if (!image.rule() || !rectOf(image.size()).contains(pixel))
        return std::nullopt;
    const double value = sampleAt(distances.levels[0], {pixel.x(), pixel.y()});
    try {
        const distance::DistanceFormula ruler(image.rule()->metric, image.calibration().pixelSize());
        const std::vector<int> widths = halfWidths([&](int dx, int dy) { return ruler.value(dx, dy) < value; });
        if (widths.empty())
            return std::nullopt;
        return Probe{pixel, outlineOf(widths, pixel),
                     isThin(image) ? std::nullopt : nearestOnRim(distances, ruler, pixel, value, widths)};
    } catch (const Error&) {
        return std::nullopt; // A file may name a metric that is no distance, and has no balls.
    }
}

void paintProbe(QPainter& painter, const QTransform& toSurface, const Probe& probe) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing, probe.ball.size() < 2000);
    painter.setBrush(Qt::NoBrush);
    const QPolygonF ball = closedRing(toSurface.map(probe.ball));
    for (const QPen& pen : {QPen(QColor(0, 0, 0, 150), 4), QPen(QColor(markColour), 2)}) {
        painter.setPen(pen);
        painter.drawPolyline(ball);
        if (!probe.nearest)
            continue;
        // The line stops short of the two numbers.
        const QLineF line = toSurface.map(QLineF(probe.pixel, *probe.nearest));
        const double radius = toSurface.m11() * 0.42;
        const double clear = std::min(0.5, radius / line.length());
        painter.drawLine(QLineF(line.pointAt(clear), line.pointAt(1 - clear)));
        painter.drawEllipse(line.p2(), std::max(radius, 3.0), std::max(radius, 3.0));
    }
    painter.restore();
}

} // namespace gyxel
