#include "app/workbench/canvas/data_item.h"

#include "app/workbench/display/diagnostics_text.h"
#include "app/workbench/display/pages.h"
#include "app/workbench/display/thumbnail.h"
#include "app/workbench/document/wiring.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/theme/theme.h"
#include "core/workspace/layout.h"

#include <QApplication>
#include <QPainter>

namespace gyxel {
namespace {

constexpr QRectF thumbnailArea(6, 6, layout::dataWidth - 12, layout::dataHeight - 44);
constexpr QRectF foldButtonArea(layout::dataWidth - 38, layout::dataHeight - 36, 33, 18);

} // namespace

DataItem::DataItem(Document& document, Id node)
    : IconItem(document, node, {layout::dataWidth, layout::dataHeight}), feed_([this] { drawThumbnail(); }) {}

QPointF DataItem::port() const {
    return pos() + QPointF(layout::dataWidth, thumbnailArea.center().y());
}

void DataItem::setFoldButton(std::optional<int> hidden) {
    if (std::exchange(hiddenOutputs_, hidden) != hidden)
        update();
}

bool DataItem::hasFoldButtonAt(QPointF point) const {
    return hiddenOutputs_ && foldButtonArea.adjusted(-3, -3, 3, 3).contains(point - pos());
}

void DataItem::paintFoldButton(QPainter& painter) const {
    painter.setPen(Qt::NoPen);
    painter.setBrush(*hiddenOutputs_ > 0 ? QApplication::palette().color(QPalette::Highlight) : colourOf(Tone::Muted));
    painter.drawRoundedRect(foldButtonArea, 9, 9);
    painter.setFont(fontOf(12, true));
    painter.setPen(Qt::white);
    painter.drawText(foldButtonArea, Qt::AlignCenter, *hiddenOutputs_ > 0 ? QString("+%1").arg(*hiddenOutputs_) : "−");
}

void DataItem::refresh() {
    const ValuePtr value = document_.valueOf(icon());
    feed_.show(value, openingPage(value));
    drawThumbnail();
}

void DataItem::drawThumbnail() {
    update();
    const ValuePtr value = document_.valueOf(icon());
    const PicturePtr picture = feed_.picture();
    if (!document_.chain().contains(icon()))
        return;
    const DisplaySettings display = document_.workspace().displayOf(icon());
    std::shared_ptr<const void> subject = picture;
    if (value && !as<Image>(value))
        subject = value;
    const qint64 palette = QApplication::palette().cacheKey();
    if (subject && subject == pictured_.lock() && display_ == display && palette == palette_)
        return;
    pictured_ = subject;
    display_ = display;
    palette_ = palette;
    // It has twice the displayed resolution, for smoothing and for high-density screens.
    const QSize size = (thumbnailArea.size() * 2).toSize();
    thumbnail_ = !subject             ? QImage()
                 : subject == picture ? thumbnailOf(*picture, display_, size)
                                      : thumbnailOf(*value, size);
}

QString DataItem::problemText() const {
    const DataStatus status = document_.evaluator().dataStatus(icon());
    if (status.current || status.expected)
        return {};
    const StepStatus producer = document_.evaluator().stepStatus(document_.chain().producerOf(icon()));
    if (!status.error.empty() || producer.phase == Phase::Failed)
        return asSentence(status.error.empty() ? producer.result->error : status.error);
    if (producer.phase == Phase::OutOfDate)
        return tr("Double-click the operator to run it.");
    return producer.phase == Phase::Blocked ? tr("Waits for an earlier step.") : tr("The operator needs an input.");
}

QString DataItem::description() const {
    const ValuePtr value = document_.currentValueOf(icon());
    QStringList lines{document_.titleOf(icon()) + ": " +
                      (value                     ? captionOf(*value)
                       : problemText().isEmpty() ? tr("being computed")
                                                 : problemText())};
    if (pageCountOf(value) > 1)
        lines << toQt(axesOf(value).describe());
    if (!warnings().empty())
        lines << warningText(warnings());
    return lines.join('\n');
}

std::vector<std::string> DataItem::warnings() const {
    return document_.evaluator().dataStatus(icon()).warnings;
}

void DataItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/, QWidget* /*widget*/) {
    const DataStatus status = document_.evaluator().dataStatus(icon());
    const QString problem = problemText();
    const bool failed = !status.error.empty() ||
                        document_.evaluator().stepStatus(document_.chain().producerOf(icon())).phase == Phase::Failed;
    if (coversOutputs()) {
        painter->setRenderHint(QPainter::Antialiasing);
        painter->setPen(colourOf(Tone::Line));
        painter->setBrush(colourOf(Tone::Card));
        painter->drawRoundedRect(QRectF(5, 5, layout::dataWidth, layout::dataHeight), 8, 8);
    }
    paintBody(*painter, colourOf(failed ? Tone::Bad : Tone::Line),
              status.value || failed ? Qt::SolidLine : Qt::DashLine);

    if (!thumbnail_.isNull() && !failed) {
        QRectF area({}, QSizeF(thumbnail_.size()).scaled(thumbnailArea.size(), Qt::KeepAspectRatio));
        area.moveCenter(thumbnailArea.center());
        QBrush picture(thumbnail_);
        picture.setTransform(QTransform::fromTranslate(area.x(), area.y())
                                 .scale(area.width() / thumbnail_.width(), area.height() / thumbnail_.height()));
        painter->save();
        painter->setRenderHint(QPainter::SmoothPixmapTransform);
        painter->setOpacity(painter->opacity() * (problem.isEmpty() ? 1 : 0.12));
        // The outline keeps a white mask apart from the card.
        painter->setPen(as<Image>(status.value) ? QPen(colourOf(Tone::Line), 0) : QPen(Qt::NoPen));
        painter->setBrush(picture);
        painter->drawRoundedRect(area, 4, 4);
        painter->restore();
    }
    if (!problem.isEmpty() && isLegible(*painter)) {
        painter->setFont(fontOf(10, false));
        painter->setPen(colourOf(failed ? Tone::Bad : Tone::Muted));
        const QRectF area = thumbnailArea.adjusted(3, 2, -3, failed ? 2 : 0);
        const QString fitting = painter->fontMetrics().elidedText(problem, Qt::ElideRight, qRound(area.width() * 4.2));
        painter->drawText(area, Qt::TextWordWrap | Qt::AlignCenter, fitting);
    }
    const QRectF line(9, thumbnailArea.bottom() + 3, layout::dataWidth - 18, 17);
    const QRectF title = line.adjusted(0, 0, hiddenOutputs_ ? -foldButtonArea.width() : 0, 0);
    const QString caption = failed              ? tr("failed")
                            : !status.value     ? QString()
                            : problem.isEmpty() ? captionOf(*status.value)
                                                : tr("out of date");
    if (isDistant(*painter) || !fitsOneLine(document_.titleOf(icon()), title.width())) {
        paintWrappedTitle(*painter, title.adjusted(0, 0, 0, 16), document_.titleOf(icon()),
                          isDistant(*painter) ? 17 : 12);
    } else {
        paintText(*painter, title, document_.titleOf(icon()), QApplication::palette().color(QPalette::Text), 12, true);
        paintText(*painter, line.translated(0, 16), caption, colourOf(Tone::Muted), 11);
    }
    if (hiddenOutputs_)
        paintFoldButton(*painter);
    paintPort(*painter, port() - pos(), typeOf(document_, icon()), true);
    paintBadges(*painter);
}

} // namespace gyxel
