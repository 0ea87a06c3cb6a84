#include "app/workbench/canvas/icon_item.h"

#include "app/workbench/theme/theme.h"

#include <QApplication>
#include <QPainter>

namespace gyxel {
namespace {

struct PortStyle {
    enum class Shape { Round, Square, Diamond };

    QColor colour = 0x838d9b;
    Shape shape = Shape::Round;
};

PortStyle styleOf(PortType type) {
    switch (type) {
    case PortType::Mask:
        return {0x4f86e0};
    case PortType::Labels:
        return {0xb068d6};
    case PortType::Distance:
        return {0x1fa39c};
    case PortType::Table:
        return {0xc9921a, PortStyle::Shape::Square};
    case PortType::Graph:
        return {0xe0673f, PortStyle::Shape::Diamond};
    case PortType::Regions:
    case PortType::Region:
        return {0x5aa83c, PortStyle::Shape::Diamond};
    case PortType::Model:
        return {0xd6568f, PortStyle::Shape::Square};
    case PortType::Any:
    case PortType::Image:
    case PortType::Grey:
        break;
    }
    return {};
}

void paintWarningSign(QPainter& painter, QPointF centre) {
    // The colours of a road sign, which are legible in both themes.
    const QColor yellow(0xf5b81c);
    painter.setPen(QPen(yellow, 3, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.setBrush(yellow);
    painter.drawPolygon(QPolygonF({{0, -7}, {8, 7}, {-8, 7}}).translated(centre));
    painter.setPen(QPen(QColor(0x2b2100), 2, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(centre + QPointF(0, -2.5), centre + QPointF(0, 1.8));
    painter.drawPoint(centre + QPointF(0, 5.2));
}

} // namespace

IconItem::IconItem(Document& document, Id icon, QSizeF size) : document_(document), icon_(icon), size_(size) {
    setCacheMode(DeviceCoordinateCache);
}

QRectF IconItem::boundingRect() const {
    return QRectF({}, size_).adjusted(-9, -9, 9, 6);
}

void IconItem::setRank(int rank, bool numbered) {
    numbered = numbered && rank > 0;
    if (rank == rank_ && numbered == numbered_)
        return;
    rank_ = rank;
    numbered_ = numbered;
    setZValue(rank > 0 ? 2 : 1);
    update();
}

void IconItem::setEligible(std::optional<bool> eligible) {
    setOpacity(eligible.value_or(true) ? 1 : 0.45);
    if (std::exchange(eligible_, eligible.value_or(false)) != eligible_)
        update();
}

void IconItem::paintBody(QPainter& painter, const QColor& edge, Qt::PenStyle style) const {
    const QRectF body({}, size_);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(0, 0, 0, 18));
    painter.drawRoundedRect(body.adjusted(-1, 1, 1, 3), 9, 9);
    painter.setBrush(colourOf(Tone::Card));
    painter.setPen(eligible_   ? QPen(colourOf(Tone::Good), 2)
                   : rank_ > 0 ? QPen(colourOf(Tone::Accent), 2)
                               : QPen(edge, 1, style));
    painter.drawRoundedRect(body, 8, 8);
}

void IconItem::paintBadges(QPainter& painter) const {
    if (!warnings().empty())
        paintWarningSign(painter, {size_.width() - 3, 0});
    if (!numbered_)
        return;
    const QRectF badge(-8, -8, 20, 20);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QApplication::palette().highlight());
    painter.drawEllipse(badge);
    painter.setFont(fontOf(rank_ > 99 ? 8 : 11, true));
    painter.setPen(Qt::white);
    painter.drawText(badge, Qt::AlignCenter, QString::number(rank_));
}

QFont IconItem::fontOf(int pixels, bool bold) {
    QFont font = QApplication::font();
    font.setPixelSize(pixels);
    font.setBold(bold);
    return font;
}

bool IconItem::isLegible(const QPainter& painter) {
    return painter.worldTransform().m11() > 0.3;
}

void IconItem::paintText(QPainter& painter, const QRectF& area, const QString& text, const QColor& ink, int pixels,
                         bool bold) {
    if (!isLegible(painter))
        return;
    QFont font = fontOf(pixels, bold);
    // A title shrinks a little before it is cut short.
    while (bold && font.pixelSize() > pixels - 2 && QFontMetricsF(font).horizontalAdvance(text) > area.width())
        font.setPixelSize(font.pixelSize() - 1);
    painter.setFont(font);
    painter.setPen(ink);
    painter.drawText(area, Qt::AlignVCenter | Qt::TextSingleLine,
                     QFontMetricsF(font).elidedText(text, Qt::ElideRight, area.width()));
}

bool IconItem::isDistant(const QPainter& painter) {
    return painter.worldTransform().m11() < 0.72 * painter.device()->devicePixelRatio();
}

bool IconItem::fitsOneLine(const QString& title, double width) {
    return QFontMetricsF(fontOf(10, true)).horizontalAdvance(title) <= width;
}

void IconItem::paintWrappedTitle(QPainter& painter, const QRectF& area, const QString& title, int pixels) {
    if (!isLegible(painter))
        return;
    constexpr int flags = static_cast<int>(Qt::AlignVCenter) | Qt::TextWordWrap;
    for (int size = pixels; size >= 8; --size) {
        const QFont font = fontOf(size, true);
        const QRectF needed = QFontMetricsF(font).boundingRect(area, flags, title);
        if (needed.width() <= area.width() && needed.height() <= area.height()) {
            painter.setFont(font);
            painter.setPen(QApplication::palette().color(QPalette::Text));
            return painter.drawText(area, flags, title);
        }
    }
    paintText(painter, area, title, QApplication::palette().color(QPalette::Text), 12, true);
}

void IconItem::paintPort(QPainter& painter, QPointF centre, PortType type, bool filled) {
    const PortStyle style = styleOf(type);
    painter.setPen(QPen(style.colour, 1.6));
    painter.setBrush(filled ? style.colour : colourOf(Tone::Card));
    if (style.shape == PortStyle::Shape::Square)
        painter.drawRect(QRectF(centre - QPointF(4, 4), QSizeF(8, 8)));
    else if (style.shape == PortStyle::Shape::Diamond)
        painter.drawPolygon(QPolygonF({{0, -5.5}, {5.5, 0}, {0, 5.5}, {-5.5, 0}}).translated(centre));
    else
        painter.drawEllipse(centre, 4.3, 4.3);
}

} // namespace gyxel
