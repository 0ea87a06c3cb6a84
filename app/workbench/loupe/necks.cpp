#include "app/workbench/loupe/necks.h"

#include "app/workbench/display/pages.h"
#include "app/workbench/theme/strings.h"

#include <QPainter>

namespace gyxel {

bool listsNecks(const Table& table) {
    using enum ColumnRole;
    return std::ranges::all_of(std::array{Accepted, StartX, StartY, EndX, EndY},
                               [&](ColumnRole role) { return table.find(role) != nullptr; });
}

QLineF neckLine(const Table& necks, std::size_t row) {
    const auto at = [&](ColumnRole role) { return necks.find(role)->number(row); };
    return {at(ColumnRole::StartX), at(ColumnRole::StartY), at(ColumnRole::EndX), at(ColumnRole::EndY)};
}

void paintNecks(QPainter& painter, const Viewport& view, const Table& necks, int page) {
    const QRectF surface = QRectF({}, view.size).adjusted(-60, -20, 60, 20);
    const Column& cut = *necks.find(ColumnRole::Accepted);
    const Column* reason = necks.find(ColumnRole::Caption);
    std::array<QList<QLineF>, 2> lines;
    std::vector<std::pair<QPointF, std::size_t>> captions;
    for (std::size_t row = 0; row < necks.rowCount(); ++row) {
        const QLineF line = view.transform().map(neckLine(necks, row));
        if (surface.contains(line.center()) && pageOfRow(necks, row) == page) {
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

} // namespace gyxel
