#include "app/workbench/loupe/figure.h"

#include "app/workbench/theme/strings.h"
#include "core/summary/quantity.h"

#include <QApplication>
#include <QBuffer>
#include <QPainter>
#include <QSvgGenerator>

#include <cmath>

namespace gyxel {
namespace {

constexpr int figureDensity = 2;

Viewport croppedToImage(const Viewport& view, const Layers& layers) {
    const QRect pixels = view.visiblePixels(layers.size());
    if (pixels.isEmpty())
        return view;
    const QRectF area = view.areaOf(pixels);
    return {view.toImage(area.center()), view.zoom, area.size().toSize().expandedTo({1, 1})};
}

void paintFigure(QPaintDevice& device, const Viewport& view, const Layers& layers, bool scaleBar) {
    QPainter painter(&device);
    painter.setFont(QApplication::font());
    paintLayers(painter, view, layers, figureDensity, 0xffffffff);
    if (scaleBar && layers.base)
        paintScaleBar(painter, {{}, view.size}, view.zoom, layers.base->image.calibration());
}

} // namespace

void paintScaleBar(QPainter& painter, const QRectF& area, double zoom, const Calibration& calibration) {
    if (calibration.unit == Calibration().unit || area.isEmpty())
        return;
    const double most = std::min(130.0, area.width() / 2) / zoom * calibration.pixelWidth;
    const double decade = std::pow(10, std::floor(std::log10(most)));
    const double length = decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);
    const double width = length / calibration.pixelWidth * zoom;
    const QString text = toQt(quantityText(length, calibration.unit));
    const double room = std::max<double>(width, painter.fontMetrics().horizontalAdvance(text)) + 16;
    const QRectF plate(area.left() + 8, area.bottom() - 42, room, 34);
    painter.fillRect(plate, QColor(0, 0, 0, 160));
    painter.fillRect(QRectF(plate.center().x() - width / 2, plate.bottom() - 10, width, 4), Qt::white);
    painter.setPen(Qt::white);
    painter.drawText(plate.adjusted(0, 2, 0, -12), Qt::AlignCenter, text);
}

QByteArray pngOf(const QImage& picture) {
    QBuffer bytes;
    picture.save(&bytes, "PNG");
    return bytes.data();
}

QByteArray figureAsPng(const Viewport& view, const Layers& layers, bool scaleBar) {
    const Viewport cropped = croppedToImage(view, layers);
    QImage figure((cropped.size * figureDensity).toSize(), QImage::Format_RGB32);
    figure.setDevicePixelRatio(figureDensity);
    paintFigure(figure, cropped, layers, scaleBar);
    return pngOf(figure);
}

QByteArray figureAsSvg(const Viewport& view, const Layers& layers, bool scaleBar) {
    const Viewport cropped = croppedToImage(view, layers);
    QBuffer bytes;
    QSvgGenerator figure;
    figure.setOutputDevice(&bytes);
    figure.setTitle("Gyxel figure");
    figure.setResolution(96);
    figure.setSize(cropped.size.toSize());
    figure.setViewBox(QRectF({}, cropped.size));
    paintFigure(figure, cropped, layers, scaleBar);
    return bytes.data();
}

} // namespace gyxel
