#include "app/workbench/loupe/layers.h"

#include "app/workbench/display/object_drawing.h"
#include "app/workbench/loupe/marks.h"
#include "app/workbench/loupe/necks.h"
#include "app/workbench/loupe/numbers.h"

#include <QPainter>

namespace gyxel {

cv::Size Layers::size() const {
    return base ? base->image.size() : graph ? graph->size() : regions ? regions->size() : cv::Size();
}

void paintLayers(QPainter& painter, const Viewport& view, const Layers& layers, double density, QRgb surround) {
    const Viewport fine = view.scaled(density);
    QImage surface(qCeil(fine.size.width()), qCeil(fine.size.height()), QImage::Format_RGB32);
    surface.fill(surround);
    const QRectF frame = fine.areaOf(rectOf(layers.size()));
    if (!layers.channels.empty())
        paintComposite(surface, fine, layers.channels, layers.display);
    else if (layers.base)
        paintPicture(surface, fine, *layers.base, Colouring(*layers.base, layers.display));
    else
        QPainter(&surface).fillRect(frame, QColor(emptyGround));
    // Thin lines need a dark ground.
    if (layers.graph && layers.base)
        QPainter(&surface).fillRect(frame, QColor(0, 0, 0, 150));
    const auto is = [](const PicturePtr& picture, Kind kind) { return picture && picture->image.kind() == kind; };
    if (is(layers.overlay, Kind::Mask) || is(layers.overlay, Kind::Labels))
        paintObjectOutlines(surface, fine, *layers.overlay, qCeil(density * (view.zoom < 4 ? 1 : 2)), layers.filled);
    else if (layers.overlay)
        paintOver(surface, fine, *layers.overlay);
    if (layers.classes)
        layers.classes->paint(surface, fine, layers.size());
    // Several selected objects stand out only if the outlines of the others fade.
    if (layers.marks.size() > 1 && !boundsOfSingleObject(layers.marks))
        QPainter(&surface).fillRect(frame, QColor(0, 0, 0, 120));
    painter.save();
    surface.setDevicePixelRatio(density);
    painter.drawImage(QPointF(), surface);
    if (layers.graph)
        layers.graph->paint(painter, view, layers.graphParts);
    if (layers.base && view.zoom >= loupeZoom) {
        paintPointSymbols(painter, view, layers, surface);
        paintNumbers(painter, *layers.numbered(), layers.style, view.visiblePixels(layers.size()), view.transform(),
                     surface);
    } else if (is(layers.overlay, Kind::Labels) || is(layers.base, Kind::Labels)) {
        paintObjectNumbers(painter, view, is(layers.overlay, Kind::Labels) ? *layers.overlay : *layers.base);
    }
    if (layers.regions) {
        layers.regions->paintOutlines(painter, view);
        layers.regions->paintNames(painter, view);
    }
    if (layers.necks)
        paintNecks(painter, view, std::get<Table>(*layers.necks), layers.page);
    paintMarks(painter, view.transform(), layers.marks);
    painter.restore();
}

} // namespace gyxel
