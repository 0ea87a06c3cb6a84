#pragma once

#include <QLineF>
#include <QPolygonF>

#include <opencv2/core/types.hpp>

#include <algorithm>
#include <cmath>

namespace gyxel {

/// All pixels of an image of that size.
inline QRect rectOf(cv::Size size) {
    return {0, 0, size.width, size.height};
}

/// The pixel of an image of that size that is nearest to `pixel`.
inline QPoint nearestPixel(cv::Size size, QPoint pixel) {
    return {qBound(0, pixel.x(), std::max(size.width - 1, 0)), qBound(0, pixel.y(), std::max(size.height - 1, 0))};
}

template <class Number>
QPolygonF polygonOf(const std::vector<cv::Point_<Number>>& points) {
    QPolygonF polygon;
    for (const cv::Point_<Number>& point : points)
        polygon << QPointF(point.x, point.y);
    return polygon;
}

/// `ring` with its first point again at the end.
inline QPolygonF closedRing(QPolygonF ring) {
    if (!ring.isEmpty())
        ring << QPointF(ring.front());
    return ring;
}

/// The distance from `point` to the nearest point of `line`. It is infinite if the line has no points.
inline double distanceToLine(QPointF point, const QPolygonF& line) {
    double least = HUGE_VAL;
    for (qsizetype i = 0; i < line.size(); ++i) {
        const QPointF from = line[std::max<qsizetype>(i - 1, 0)];
        const QPointF along = line[i] - from;
        const double squared = QPointF::dotProduct(along, along);
        const double share =
            squared == 0 ? 0 : std::clamp(QPointF::dotProduct(point - from, along) / squared, 0.0, 1.0);
        least = std::min(least, QLineF(point, from + share * along).length());
    }
    return least;
}

} // namespace gyxel
