#pragma once

#include "app/workbench/loupe/layers.h"

namespace gyxel {

/// A bar of a round length in the bottom left corner of `area`. Nothing for an image with no calibration.
void paintScaleBar(QPainter& painter, const QRectF& area, double zoom, const Calibration& calibration);

QByteArray pngOf(const QImage& picture);

/// What `view` shows, cropped to the image, as the bytes of a PNG at twice the size, or of an SVG in which the loupe's
/// numbers are text and the graph is vectors.
QByteArray figureAsPng(const Viewport& view, const Layers& layers, bool scaleBar);
QByteArray figureAsSvg(const Viewport& view, const Layers& layers, bool scaleBar);

} // namespace gyxel
