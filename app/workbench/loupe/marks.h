#pragma once

#include "app/workbench/display/raster.h"

class QPainter;

namespace gyxel {

// What a view paints over its picture to point at something.

/// The outlines of the selected objects, in image coordinates.
void paintMarks(QPainter& painter, const QTransform& toSurface, const std::vector<QPolygonF>& marks);
/// The box around `marks` if they outline a single object, perhaps with holes. A view goes only to such a one.
std::optional<QRectF> boundsOfSingleObject(const std::vector<QPolygonF>& marks);

/// The frame around the pixel under the pointer.
void paintPixelFrame(QPainter& painter, const QRectF& cell);
/// A few words in the top left corner of a surface of that width.
void paintBadge(QPainter& painter, const QString& text, int width);

} // namespace gyxel
