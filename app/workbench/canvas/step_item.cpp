#include "app/workbench/canvas/step_item.h"

#include "app/workbench/display/diagnostics_text.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/theme/theme.h"
#include "core/base/text.h"
#include "core/macro/macro_operator.h"
#include "core/workspace/layout.h"

#include <QApplication>
#include <QPainter>

namespace gyxel {

StepItem::StepItem(Document& document, Id step) : IconItem(document, step, {layout::stepWidth, layout::stepHeight}) {}

std::size_t StepItem::portCount() const {
    const OperatorPtr op = document_.operatorOf(icon());
    return op ? op->inputs.size() : document_.chain().steps.at(icon()).inputs.size();
}

QPointF StepItem::port(std::size_t index) const {
    const auto count = static_cast<double>(std::max(portCount(), index + 1));
    const double pitch = std::min(14.0, layout::stepHeight / count);
    return pos() + QPointF(0, layout::stepHeight / 2.0 + (static_cast<double>(index) - (count - 1) / 2) * pitch);
}

QString StepItem::portDescription(std::size_t index) const {
    const OperatorPtr op = document_.operatorOf(icon());
    if (!op)
        return description();
    const Port& input = op->inputs.at(index);
    return (input.isOptional ? tr("Optional input '%1' (%2)") : tr("Input '%1' (%2)"))
        .arg(toQt(input.name), toQt(name(input.type)));
}

QString StepItem::settings() const {
    const OperatorPtr op = document_.operatorOf(icon());
    if (!op)
        return tr("missing");
    const Arguments& arguments = document_.chain().steps.at(icon()).arguments;
    QStringList words;
    for (const Parameter& parameter : op->parameters) {
        const auto given = arguments.find(parameter.name);
        const Argument& value = given == arguments.end() ? parameter.defaultValue : given->second;
        const bool leads = words.isEmpty() && parameter.name != "border" && parameter.name != "connectivity";
        const bool isNumber = parameter.type == ParameterType::Integer || parameter.type == ParameterType::Real;
        const bool isShown = value != parameter.defaultValue || leads || (isNumber && words.size() < 2);
        if (!isShown || !parameter.applies(arguments) || parameter.type == ParameterType::Grid ||
            parameter.name == "outline" || toText(value) == "auto")
            continue;
        const auto* real = std::get_if<double>(&value);
        const QString text = toQt(real ? formatNumber(*real, 4) : toText(value));
        const bool named = (isNumber && !parameter.impliesCondition) || parameter.type == ParameterType::Boolean ||
                           parameter.name == "connectivity" ||
                           (parameter.type == ParameterType::Text && parseReal(toText(value)));
        const bool isLength = parameter.unit == ParameterUnit::Pixels;
        words << (named ? toQt(parameter.name).replace('_', ' ') + " " + text + (isLength ? " px" : "") : text);
    }
    return words.join(", ");
}

QString StepItem::stateText() const {
    const StepStatus status = document_.evaluator().stepStatus(icon());
    switch (status.phase) {
    case Phase::Idle:
        return tr("idle: it needs an input");
    case Phase::Blocked:
        return tr("waiting for an earlier step");
    case Phase::OutOfDate:
        return tr("out of date: double-click to run it");
    case Phase::Queued:
    case Phase::Running:
        return tr("running");
    case Phase::Done:
        return tr("up to date");
    case Phase::Failed:
        break;
    }
    return tr("failed: %1").arg(toQt(status.result->error));
}

QString StepItem::description() const {
    const QString summary = settings();
    return document_.titleOf(icon()) + (summary.isEmpty() ? "" : " (" + summary + ")") + ", " + stateText() +
           (warnings().empty() ? QString() : '\n' + warningText(warnings()));
}

std::vector<std::string> StepItem::warnings() const {
    const auto result = document_.evaluator().stepStatus(icon()).result;
    return result ? result->outcome.diagnostics.warningSentences() : std::vector<std::string>();
}

void StepItem::paintStatusLight(QPainter& painter, Phase phase) const {
    painter.save();
    painter.translate(layout::stepWidth - 12, layout::stepHeight - 12);
    painter.setPen(Qt::NoPen);
    if (phase == Phase::Idle) {
        painter.setPen(QPen(colourOf(Tone::Good), 1.8));
        painter.setBrush(Qt::NoBrush);
        painter.drawEllipse(QPointF(), 4.5, 4.5);
    } else if (phase == Phase::Done || phase == Phase::Blocked) {
        painter.setBrush(colourOf(phase == Phase::Done ? Tone::Accent : Tone::Muted));
        painter.drawEllipse(QPointF(), 5, 5);
    } else if (phase == Phase::OutOfDate) {
        painter.fillRect(QRectF(-5, -5, 3.5, 10), colourOf(Tone::Warning));
        painter.fillRect(QRectF(1.5, -5, 3.5, 10), colourOf(Tone::Warning));
    } else if (phase == Phase::Failed) {
        painter.setPen(QPen(colourOf(Tone::Bad), 2.4, Qt::SolidLine, Qt::RoundCap));
        painter.drawLines({QLineF(-4, -4, 4, 4), QLineF(-4, 4, 4, -4)});
    } else {
        painter.setBrush(colourOf(Tone::Warning));
        painter.drawPolygon(QPolygonF({{-4, -6}, {6, 0}, {-4, 6}}));
    }
    painter.restore();
}

void StepItem::paintWords(QPainter& painter) const {
    const QString title = document_.titleOf(icon());
    const QRectF head(11, 3, layout::stepWidth - 18, 18);
    if (isDistant(painter) || !fitsOneLine(title, head.width()))
        return paintWrappedTitle(painter, {10, 0, layout::stepWidth - 29, layout::stepHeight}, title,
                                 isDistant(painter) ? 17 : 12);
    paintText(painter, head, title, QApplication::palette().color(QPalette::Text), 12, true);
    QRectF line(11, 19, layout::stepWidth - 32, 18);
    if (const OperatorPtr op = document_.operatorOf(icon()); op && macroOf(*op)) {
        painter.setRenderHint(QPainter::SmoothPixmapTransform);
        iconNamed("macro").paint(&painter, QRect(10, 21, 14, 14));
        line.setLeft(27);
    }
    const bool isManual = document_.chain().steps.at(icon()).manual;
    paintText(painter, line, isManual ? tr("manual") + " · " + settings() : settings(), colourOf(Tone::Muted), 11);
}

void StepItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/, QWidget* /*widget*/) {
    const StepStatus status = document_.evaluator().stepStatus(icon());
    const ChainStep& step = document_.chain().steps.at(icon());
    const OperatorPtr op = document_.operatorOf(icon());
    paintBody(*painter, colourOf(status.phase == Phase::Failed ? Tone::Bad : Tone::Line));
    if (status.phase == Phase::Running)
        painter->fillRect(QRectF(8, layout::stepHeight - 4, (layout::stepWidth - 16) * status.fraction, 2.5),
                          colourOf(Tone::Warning));

    paintWords(*painter);
    paintStatusLight(*painter, status.phase);
    for (std::size_t index = 0; index < portCount(); ++index) {
        paintPort(*painter, port(index) - pos(), op ? op->inputs[index].type : PortType::Any,
                  index < step.inputs.size() && step.inputs[index] != Id::None);
    }
    paintBadges(*painter);
}

} // namespace gyxel
