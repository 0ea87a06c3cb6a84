#include "app/workbench/canvas/chain_scene.h"

#include "app/workbench/theme/strings.h"
#include "app/workbench/theme/theme.h"
#include "core/workspace/layout.h"

#include <QGraphicsSceneHelpEvent>
#include <QToolTip>

namespace gyxel {
namespace {

/// From the underside of a step to the left side of an output below it, or from its right side to the top of one
/// beyond.
QPainterPath stemPath(const QRectF& step, const QRectF& output) {
    if (const QPointF bend(output.center().x(), step.center().y());
        bend.x() > step.right() + 10 && bend.y() + 10 < output.top()) {
        QPainterPath path({step.right(), bend.y()});
        path.lineTo(bend - QPointF(10, 0));
        path.quadTo(bend, bend + QPointF(0, 10));
        path.lineTo(bend.x(), output.top());
        return path;
    }
    const QPointF from(step.left() + 10, step.bottom());
    const QPointF to(output.left(), output.top() + 22);
    QPainterPath path(from);
    if (to.y() > from.y() + 8 && to.x() > from.x() + 8) {
        path.lineTo(from.x(), to.y() - 8);
        path.quadTo(from.x(), to.y(), from.x() + 8, to.y());
        path.lineTo(to);
    } else {
        path.cubicTo(from + QPointF(0, 50), to - QPointF(50, 0), to);
    }
    return path;
}

} // namespace

ChainScene::ChainScene(Document& document, QObject* parent)
    : QGraphicsScene(parent), document_(document), shown_(std::make_shared<const Workspace>()) {
    setItemIndexMethod(NoIndex);
    setSceneRect(-1e6, -1e6, 2e6, 2e6);
    document.listen<IconRemoved>(this,
                                 [this](const IconRemoved& message) { delete icons_.extract(message.icon).mapped(); });
    document.listen<ChainChanged>(this, [this](const ChainChanged&) { syncIcons(); });
    document.listen<SelectionChanged>(this, [this](const SelectionChanged&) { syncSelection(); });
    document.listen<OperatorsChanged>(this, [this](const OperatorsChanged&) { refreshAll(); });
    document.listen<StepChanged>(this, [this](const StepChanged& message) { refreshStep(message.step); });
    document.listen<DataChanged>(this, [this](const DataChanged& message) {
        if (icons_.contains(message.node))
            item(message.node).refresh();
    });
    syncIcons();
}

void ChainScene::refreshStep(Id step) {
    if (!document_.chain().steps.contains(step))
        return;
    item(step).refresh();
    for (const Id output : document_.chain().steps.at(step).outputs) {
        if (output != Id::None)
            item(output).update();
    }
}

void ChainScene::refreshAll() {
    for (const auto& [id, icon] : icons_)
        icon->refresh();
    syncWires();
}

void ChainScene::syncIcons() {
    const auto before = std::exchange(shown_, document_.snapshot());
    for (const Id id : shown_->ids()) {
        const bool isStep = shown_->steps.contains(id);
        IconItem*& icon = icons_[id];
        if (!icon) {
            icon = isStep ? static_cast<IconItem*>(new StepItem(document_, id)) : new DataItem(document_, id);
            icon->setZValue(1);
            addItem(icon);
        }
        icon->setPos(shown_->positions.at(id).x, shown_->positions.at(id).y);
        if (!before->contains(id) || before->displayOf(id) != shown_->displayOf(id) ||
            (isStep ? before->steps.at(id) != shown_->steps.at(id) : before->data.at(id) != shown_->data.at(id)))
            icon->refresh();
    }
    syncFolds();
    syncWires();
}

void ChainScene::syncFolds() {
    const std::map<Id, Id> folded = foldedOutputs(*shown_);
    std::map<Id, int> buttons;
    for (const auto& [output, cover] : folded)
        ++buttons[cover];
    for (const auto& [id, step] : shown_->steps) {
        if (!minorOutputs(*shown_, id).empty())
            buttons.try_emplace(*std::ranges::find_if(step.outputs, [](Id output) { return output != Id::None; }), 0);
    }
    for (const auto& [id, node] : shown_->data) {
        item(id).setVisible(!folded.contains(id));
        dataItem(id).setFoldButton(buttons.contains(id) ? std::optional(buttons.at(id)) : std::nullopt);
    }
}

void ChainScene::syncWires() {
    auto unused = std::exchange(wires_, {});
    const auto lay = [&](Id step, Id node, int port, const QPainterPath& path) {
        auto old = unused.extract({step, node, port});
        QGraphicsPathItem* wire = wires_[{step, node, port}] = old ? old.mapped() : addPath({});
        const bool selected =
            std::ranges::find_first_of(document_.selection(), std::array{step, node}) != document_.selection().end();
        const QColor ink = selected ? colourOf(Tone::Accent) : colourOf(Tone::Muted, 170);
        wire->setPath(path);
        wire->setPen(QPen(ink, 1.8, Qt::SolidLine, Qt::RoundCap));
    };
    for (const auto& [id, step] : shown_->steps) {
        for (std::size_t port = 0; port < step.inputs.size(); ++port) {
            if (const Id input = step.inputs[port]; input != Id::None)
                lay(id, input, static_cast<int>(port), wirePath(dataItem(input).port(), stepItem(id).port(port)));
        }
        for (const Id output : step.outputs) {
            if (output != Id::None && item(output).isVisible())
                lay(id, output, -1, stemPath(item(id).frame(), item(output).frame()));
        }
    }
    for (const auto& entry : unused)
        delete entry.second;
}

void ChainScene::syncSelection() {
    const std::vector<Id>& selection = document_.selection();
    for (const auto& [id, icon] : icons_) {
        const auto found = std::ranges::find(selection, id);
        icon->setRank(found == selection.end() ? 0 : static_cast<int>(found - selection.begin()) + 1,
                      selection.size() > 1);
    }
    syncWires();
}

QPainterPath ChainScene::wirePath(QPointF from, QPointF to) {
    QPainterPath path(from);
    constexpr double reach = 17;
    const double run = to.x() - from.x();
    if (run > 0 && run < 150) {
        const QPointF pull(std::max(run * 0.6, 22.0), 0);
        path.cubicTo(from + pull, to - pull, to);
        return path;
    }
    // A long or a backward wire keeps to the lanes between the columns and above the line that it leads to.
    const double lane = to.y() - 32;
    const std::array<QPointF, 6> corners{
        from, {from.x() + reach, from.y()}, {from.x() + reach, lane}, {to.x() - reach, lane}, {to.x() - reach, to.y()},
        to};
    for (std::size_t i = 1; i + 1 < corners.size(); ++i) {
        const auto toward = [&](QPointF neighbour) {
            const QLineF leg(corners[i], neighbour);
            return leg.pointAt(std::min(0.5, 12 / std::max(leg.length(), 1.0)));
        };
        path.lineTo(toward(corners[i - 1]));
        path.quadTo(corners[i], toward(corners[i + 1]));
    }
    path.lineTo(to);
    return path;
}

ChainScene::Hit ChainScene::hitAt(QPointF point) const {
    Hit best;
    double bestHeight = 0;
    for (const auto& [id, icon] : icons_) {
        if (!icon->isVisible() || icon->zValue() < bestHeight || !icon->sceneBoundingRect().contains(point))
            continue;
        std::optional<std::size_t> port;
        double nearest = 9;
        const bool isStep = shown_->steps.contains(id);
        for (std::size_t index = 0; index < (isStep ? stepItem(id).portCount() : 1); ++index) {
            const double gap = QLineF(point, isStep ? stepItem(id).port(index) : dataItem(id).port()).length();
            if (gap < nearest) {
                nearest = gap;
                port = index;
            }
        }
        if (port || icon->frame().contains(point)) {
            best = {id, port};
            bestHeight = icon->zValue();
        }
    }
    return best;
}

QRectF ChainScene::boundsOf(const std::vector<Id>& icons) const {
    QRectF bounds;
    for (const Id icon : icons) {
        if (icons_.contains(icon))
            bounds |= item(icon).frame();
    }
    return bounds;
}

QRectF ChainScene::contentBounds() const {
    QRectF bounds = boundsOf(shown_->ids());
    if (bounds.isEmpty())
        return bounds;
    bounds.setTop(bounds.top() - laneWidth / 2.0);
    for (const auto& entry : wires_)
        bounds |= entry.second->path().controlPointRect();
    return bounds;
}

void ChainScene::markEligible(const std::function<std::optional<bool>(Id)>& eligible) {
    for (const auto& [id, icon] : icons_)
        icon->setEligible(eligible ? eligible(id) : std::nullopt);
}

void ChainScene::helpEvent(QGraphicsSceneHelpEvent* event) {
    const Hit hit = hitAt(event->scenePos());
    if (hit.icon == Id::None)
        return QToolTip::hideText();
    const bool onInput = hit.port && shown_->steps.contains(hit.icon);
    QString text = onInput ? stepItem(hit.icon).portDescription(*hit.port) : item(hit.icon).description();
    if (shown_->data.contains(hit.icon) && dataItem(hit.icon).hasFoldButtonAt(event->scenePos()))
        text = dataItem(hit.icon).coversOutputs() ? Document::tr("Show all results")
                                                  : Document::tr("Fold the minor results away");
    QToolTip::showText(event->screenPos(), asPlainTip(text), event->widget());
}

} // namespace gyxel
