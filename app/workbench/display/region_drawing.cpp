#include "app/workbench/display/region_drawing.h"

#include "app/workbench/theme/strings.h"
#include "core/base/limits.h"
#include "core/values/region_shapes.h"

#include <QPainter>

#include <numeric>

namespace gyxel {
namespace {

/// Beyond so many corners, thick and smooth lines take too long.
constexpr qsizetype manyRegionCorners = 20000;

void paintRegionPath(QPainter& painter, const QPolygonF& path, Region::Shape shape) {
    if (shape == Region::Shape::Points) {
        for (const QPointF& point : path) {
            painter.drawLine(point - QPointF(4, 0), point + QPointF(4, 0));
            painter.drawLine(point - QPointF(0, 4), point + QPointF(0, 4));
        }
    } else if (shape == Region::Shape::Line) {
        painter.drawPolyline(path);
    } else {
        painter.drawPolygon(path);
    }
}

} // namespace

RegionDrawing::RegionDrawing(const Regions& regions, const std::optional<Axes>& axes, int page) {
    std::vector<std::size_t> all(regions.items.size());
    std::iota(all.begin(), all.end(), 0);
    const std::vector<int> labels = labelsOf(regions);
    for (const std::size_t index : axes ? regionsOnPage(regions, *axes, page) : all) {
        const Region& region = regions.items[index];
        const cv::Rect2d box = boundsOf(region.paths);
        // Qt takes a rectangle without area for none.
        Outline outline{toQt(region.name.empty() ? region.className : region.name).simplified(),
                        QColor(Colouring::ofLabel(labels[index])), region.shape,
                        QRectF(box.x, box.y, std::max(box.width, 0.01), std::max(box.height, 0.01))};
        for (const RegionPath& path : outlineOf(region))
            outline.paths.push_back(polygonOf(path));
        bounds_ |= outline.bounds;
        outlines_.push_back(std::move(outline));
    }
}

cv::Size RegionDrawing::size() const {
    const auto side = [](double last) { return qCeil(std::clamp<double>(last * 1.04 + 2, 16, maxSide)); };
    return {side(bounds_.right()), side(bounds_.bottom())};
}

std::vector<const RegionDrawing::Outline*> RegionDrawing::visibleIn(const Viewport& view) const {
    const QRectF visible = view.visibleArea();
    std::vector<const Outline*> shown;
    for (const Outline& outline : outlines_) {
        if (outline.bounds.intersects(visible))
            shown.push_back(&outline);
    }
    return shown;
}

void RegionDrawing::paintOutlines(QPainter& painter, const Viewport& view) const {
    const std::vector<const Outline*> shown = visibleIn(view);
    qsizetype corners = 0;
    for (const Outline* outline : shown) {
        for (const QPolygonF& path : outline->paths)
            corners += path.size();
    }
    const bool few = corners <= manyRegionCorners;
    const QTransform toSurface = view.transform();
    painter.setRenderHint(QPainter::Antialiasing, few);
    painter.setBrush(Qt::NoBrush);
    for (const Outline* outline : shown) {
        for (const QPolygonF& path : outline->paths) {
            const QPolygonF onSurface = toSurface.map(path);
            if (few) {
                painter.setPen(QPen(QColor(0, 0, 0, 150), 3.5));
                paintRegionPath(painter, onSurface, outline->shape);
            }
            painter.setPen(QPen(outline->colour, few ? 1.6 : 0));
            paintRegionPath(painter, onSurface, outline->shape);
        }
    }
}

void RegionDrawing::paintNames(QPainter& painter, const Viewport& view) const {
    constexpr int mostNames = 300;
    const QRect surface({}, view.size.toSize());
    QRegion written;
    int count = 0;
    for (const Outline* outline : visibleIn(view)) {
        const QRectF place = view.transform().mapRect(outline->bounds);
        const bool isPoints = outline->shape == Region::Shape::Points;
        if (outline->name.isEmpty() || (!isPoints && std::max(place.width(), place.height()) < 14))
            continue;
        if (++count > mostNames)
            return;
        const QString text = painter.fontMetrics().elidedText(outline->name, Qt::ElideRight, 180);
        const QPointF anchor = enclosesArea({.shape = outline->shape})
                                   ? QPointF(place.center().x(), place.top() - 2)
                                   : view.toSurface(outline->paths.front().front()) - QPointF(0, 6);
        QRect box({}, painter.fontMetrics().size(Qt::TextSingleLine, text) + QSize(8, 0));
        box.moveTo(
            qRound(qBound<double>(0, anchor.x() - box.width() / 2.0, std::max(surface.width() - box.width(), 0))),
            qRound(qBound<double>(0, anchor.y() - box.height(), std::max(surface.height() - box.height(), 0))));
        if (written.intersects(box))
            continue;
        written += box;
        painter.fillRect(box, QColor(0, 0, 0, 170));
        painter.setPen(outline->colour.lighter(130));
        painter.drawText(box, Qt::AlignCenter, text);
    }
}

} // namespace gyxel
