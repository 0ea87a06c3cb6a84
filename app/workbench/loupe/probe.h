#pragma once

#include "app/workbench/display/raster.h"

#include <QPolygonF>

class QPainter;

namespace gyxel {

/// What the value of one pixel of a distance image stands for.
struct Probe {
    QPoint pixel;
    /// The outline of its open ball, along the edges of the pixels in it.
    QPolygonF ball;
    /// The first of its nearest background pixels, in raster order; it may lie outside the frame. Known for a map only.
    std::optional<QPoint> nearest;
};

/// The outline of a ball that is symmetric about both axes. Empty if the ball is, or is too large to draw.
QPolygonF ballOutline(QPoint centre, const std::function<bool(int dx, int dy)>& isInside);

/// Unset for a pixel of value 0, and for an image that holds no distances.
std::optional<Probe> probeAt(const Picture& distances, QPoint pixel);

void paintProbe(QPainter& painter, const QTransform& toSurface, const Probe& probe);

} // namespace gyxel
