#include "app/workbench/loupe/marks.h"

#include <QPainter>

namespace gyxel {

void paintMarks(QPainter& painter, const QTransform& toSurface, const std::vector<QPolygonF>& marks) {
    const auto stroke = [&](const QPen& pen) {
        painter.setPen(pen);
        for (const QPolygonF& line : marks) {
            painter.drawPolyline(toSurface.map(line));
            painter.drawPoint(toSurface.map(line.value(0)));
        }
    };
    painter.save();
    // Thick and smooth lines take too long for many objects.
    const bool few = marks.size() <= 60;
    painter.setRenderHint(QPainter::Antialiasing, few);
    if (few) {
        stroke(QPen(Qt::black, 5, Qt::SolidLine, Qt::RoundCap));
        stroke(QPen(QColor(markColour), 2.5, Qt::SolidLine, Qt::RoundCap));
    } else {
        painter.setPen(Qt::NoPen);
        painter.setBrush(QColor(qRed(markColour), qGreen(markColour), qBlue(markColour), 130));
        for (const QPolygonF& line : marks) {
            if (line.isClosed())
                painter.drawPolygon(toSurface.map(line));
        }
        stroke(QPen(QColor(markColour), 0));
    }
    painter.restore();
}

std::optional<QRectF> boundsOfSingleObject(const std::vector<QPolygonF>& marks) {
    const auto boundsOfLine = [](const QPolygonF& line) { return line.boundingRect().adjusted(-0.5, -0.5, 0.5, 0.5); };
    QRectF all;
    for (const QPolygonF& line : marks)
        all |= boundsOfLine(line);
    return std::ranges::find(marks, all, boundsOfLine) == marks.end() ? std::nullopt : std::optional(all);
}

void paintPixelFrame(QPainter& painter, const QRectF& cell) {
    painter.setBrush(Qt::NoBrush);
    for (const QPen& pen : {QPen(Qt::black, 3), QPen(Qt::white, 1)}) {
        painter.setPen(pen);
        painter.drawRect(cell);
    }
}

void paintBadge(QPainter& painter, const QString& text, int width) {
    const QString shown = painter.fontMetrics().elidedText(text, Qt::ElideRight, width - 32);
    const QRect plate(QPoint(8, 8), painter.fontMetrics().size(Qt::TextSingleLine, shown) + QSize(16, 8));
    painter.fillRect(plate, QColor(0, 0, 0, 170));
    painter.setPen(Qt::white);
    painter.drawText(plate, Qt::AlignCenter, shown);
}

} // namespace gyxel
