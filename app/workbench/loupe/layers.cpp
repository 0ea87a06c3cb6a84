#include "app/workbench/loupe/layers.h"

#include "app/workbench/loupe/numbers.h"
#include "app/workbench/theme/strings.h"

#include <QPainter>

namespace gyxel {
namespace {

void paintNecks(QPainter& painter, const Viewport& view, const Table& necks, int page) {
    const QRectF surface = QRectF({}, view.size).adjusted(-60, -20, 60, 20);
    const Column& cut = necks.column("cut");
    const Column* reason = necks.find("reason");
    const std::array ends{&necks.column("x1_px"), &necks.column("y1_px"), &necks.column("x2_px"),
                          &necks.column("y2_px")};
    std::array<QList<QLineF>, 2> lines;
    std::vector<std::pair<QPointF, std::size_t>> captions;
    for (std::size_t row = 0; row < necks.rowCount(); ++row) {
        const QLineF line(view.toSurface({ends[0]->number(row), ends[1]->number(row)}),
                          view.toSurface({ends[2]->number(row), ends[3]->number(row)}));
        if (surface.contains(line.center()) && isOnPage(necks, row, page)) {
            lines[cut.number(row) != 0 ? 1 : 0] << line;
            captions.emplace_back(line.center(), row);
        }
    }
    const bool few = captions.size() < 400;
    painter.setRenderHint(QPainter::Antialiasing, few);
    painter.setPen(QPen(QColor(0, 0, 0, 190), 4));
    painter.drawLines(few ? lines[0] + lines[1] : QList<QLineF>());
    painter.setPen(QPen(QColor(0x38d9ff), few ? 2 : 0, few ? Qt::DotLine : Qt::SolidLine));
    painter.drawLines(lines[0]);
    painter.setPen(QPen(Qt::white, few ? 2 : 0));
    painter.drawLines(lines[1]);
    if (!reason || view.zoom < 3 || !few)
        return;
    QRegion written;
    for (const auto& [at, row] : captions) {
        const QString text = toQt(reason->text(row));
        QRect box =
            painter.fontMetrics().boundingRect(text).adjusted(-4, -1, 4, 1).translated(at.toPoint() + QPoint(10, -6));
        box.moveRight(std::min(box.right(), qRound(view.size.width()) - 2));
        if (written.intersects(box) || !QRectF({}, view.size).contains(at))
            continue;
        written += box;
        painter.fillRect(box, QColor(0, 0, 0, 170));
        painter.setPen(Qt::white);
        painter.drawText(box, Qt::AlignCenter, text);
    }
}

void paintMarks(QPainter& painter, const Viewport& view, const std::vector<QPolygonF>& marks) {
    painter.setRenderHint(QPainter::Antialiasing);
    for (const QPen& pen : {QPen(Qt::black, 5, Qt::SolidLine, Qt::RoundCap),
                            QPen(QColor(markColour), 2.5, Qt::SolidLine, Qt::RoundCap)}) {
        painter.setPen(pen);
        for (const QPolygonF& line : marks) {
            painter.drawPolyline(view.transform().map(line));
            painter.drawPoint(view.toSurface(line.front()));
        }
    }
}

} // namespace

cv::Size Layers::size() const {
    return base ? base->image.size() : graph ? graph->size() : cv::Size();
}

bool listsNecks(const Table& table) {
    return std::ranges::all_of(std::array{"cut", "x1_px", "y1_px", "x2_px", "y2_px"},
                               [&](const char* name) { return table.find(name) && table.find(name)->isNumeric(); });
}

QLineF neckLine(const Table& necks, std::size_t row) {
    const auto at = [&](const char* name) { return necks.column(name).number(row); };
    return {at("x1_px"), at("y1_px"), at("x2_px"), at("y2_px")};
}

bool isOnPage(const Table& table, std::size_t row, int page) {
    const Column& first = table.columns().front();
    return first.name != "page" || first.number(row) == page + 1;
}

void paintLayers(QPainter& painter, const Viewport& view, const Layers& layers, double density, QRgb surround) {
    const Viewport fine = view.scaled(density);
    QImage surface(qCeil(fine.size.width()), qCeil(fine.size.height()), QImage::Format_RGB32);
    surface.fill(surround);
    const QRectF frame = fine.cell({}) | fine.cell({layers.size().width - 1, layers.size().height - 1});
    if (layers.base)
        paintPicture(surface, fine, *layers.base, Colouring(*layers.base, layers.display));
    else
        QPainter(&surface).fillRect(frame, QColor(emptyGround));
    // Thin lines need a dark ground.
    if (layers.graph && layers.base)
        QPainter(&surface).fillRect(frame, QColor(0, 0, 0, 150));
    if (layers.overlay)
        paintOver(surface, fine, *layers.overlay);
    painter.save();
    surface.setDevicePixelRatio(density);
    painter.drawImage(QPointF(), surface);
    if (layers.graph)
        layers.graph->paint(painter, view, layers.graphParts);
    if (layers.base && view.zoom >= loupeZoom)
        paintNumbers(painter, view, layers, surface);
    if (layers.necks)
        paintNecks(painter, view, std::get<Table>(*layers.necks), layers.page);
    paintMarks(painter, view, layers.marks);
    painter.restore();
}

} // namespace gyxel
