#include "app/workbench/canvas/canvas.h"

#include "app/workbench/document/clipboard.h"
#include "app/workbench/document/wiring.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/theme/theme.h"
#include "core/workspace/layout.h"

#include <QAccessible>
#include <QDrag>
#include <QLabel>
#include <QLineEdit>
#include <QMimeData>
#include <QMouseEvent>

#include <cmath>

namespace gyxel {

Canvas::Canvas(Document& document) : ChainView(document), prompt_(new QLabel(this)) {
    setObjectName("canvas");
    setAccessibleName(tr("Canvas"));
    setWhatsThis(
        tr("Select images in order, then click an operator. Or click the operator first, then its images. Or drag "
           "a wire from the dot of an image to an operator. A double click opens an image and runs an operator. "
           "The wheel zooms; the middle button pans."));
    setAcceptDrops(true);
    viewport()->setMouseTracking(true);
    prompt_->setObjectName("prompt");
    prompt_->setTextFormat(Qt::PlainText);
    prompt_->setStyleSheet("background: palette(highlight); color: white; border-radius: 6px; padding: 6px 12px");
    prompt_->hide();

    document.listen<InputsWanted>(this, [this](const InputsWanted& message) {
        pickFor(message.step);
        setFocus();
        if (isFitted())
            reveal({message.step});
    });
    document.listen<SelectionChanged>(this, [this](const SelectionChanged&) {
        if (picking_ != Id::None && document_.selection() != std::vector{picking_})
            pickFor(Id::None);
        cursor_ = document_.selection().empty() ? Id::None : document_.selection().back();
        describeSelection();
    });
    document.listen<ChainChanged>(this, [this](const ChainChanged&) {
        if (picking_ != Id::None)
            pickFor(picking_);
        const std::size_t count = document_.chain().data.size() + document_.chain().steps.size();
        if (std::exchange(iconCount_, count) != count && !drag_) {
            emit wantedHeightChanged();
            if (isFitted())
                reveal(document_.selection());
        }
        showBars();
    });
}

void Canvas::toggleOutputs(Id step) {
    const std::map<Id, Id> folded = foldedOutputs(document_.workspace());
    const bool folds =
        std::ranges::none_of(document_.chain().outputsOf(step), [&](Id id) { return folded.contains(id); });
    document_.change(folds ? tr("Fold the results") : tr("Show all results"),
                     [&](Workspace& workspace) { setOutputsFolded(workspace, step, folds); });
    reveal({step});
}

void Canvas::pickFor(Id step) {
    const auto port = openPort(document_, step);
    picking_ = port ? step : Id::None;
    prompt_->setVisible(port.has_value());
    if (!port)
        return scene_->markEligible({});
    prompt_->setText(tr("Click the input '%1' for %2, or press Esc")
                         .arg(toQt(document_.operatorOf(step)->inputs[*port].name), document_.titleOf(step)));
    prompt_->adjustSize();
    prompt_->move(width() - prompt_->width() - 8, 8);
    scene_->markEligible([&](Id icon) {
        return document_.chain().data.contains(icon) ? std::optional(canWire(document_, icon, step, *port))
                                                     : std::nullopt;
    });
}

void Canvas::describeSelection() {
    const QString text =
        document_.chain().contains(cursor_) ? scene_->item(cursor_).description() : tr("Nothing is selected");
    setAccessibleDescription(text);
    if (QAccessible::isActive()) {
        QAccessibleValueChangeEvent change(this, text);
        QAccessible::updateAccessibility(&change);
    }
}

void Canvas::renameSelected() {
    if (document_.selection().empty())
        return;
    const Id icon = document_.selection().back();
    reveal({icon});
    auto* field = new QLineEdit(document_.titleOf(icon), this);
    field->setObjectName("rename");
    field->setAccessibleName(tr("New name"));
    const QRect frame = mapFromScene(scene_->item(icon).frame()).boundingRect();
    field->setGeometry(frame.left(), std::max(frame.top(), frame.bottom() - 36), std::max(frame.width(), 140),
                       field->sizeHint().height());
    field->selectAll();
    field->show();
    field->setFocus();
    const auto dismiss = [this, field] {
        field->disconnect(this);
        field->deleteLater();
        // This is deferred, because the key event that ended the edit has still to reach the canvas.
        QTimer::singleShot(0, this, qOverload<>(&QWidget::setFocus));
    };
    connect(field->addAction({}, Qt::Key_Escape), &QAction::triggered, this, dismiss);
    connect(field, &QLineEdit::editingFinished, this, [this, field, icon, dismiss] {
        const std::string name = field->text().trimmed().toStdString();
        dismiss();
        document_.change(tr("Rename"), [&](Chain& chain) {
            if (chain.steps.contains(icon))
                chain.steps.at(icon).name = name;
            else if (chain.data.contains(icon) && !name.empty())
                chain.data.at(icon).name = name;
        });
    });
}

void Canvas::activateSelected() {
    const std::vector<Id> selection = document_.selection();
    const std::vector<Id> data = document_.pickedData();
    if (data.size() < selection.size() && document_.chain().steps.contains(selection.back()))
        activateStep(document_, selection.back(), data);
    else if (!data.empty())
        document_.bus().publish(ViewWanted{data.back()});
}

void Canvas::mousePressEvent(QMouseEvent* event) {
    const QPointF point = mapToScene(event->position().toPoint());
    const Id under = scene_->hitAt(point).icon;
    drag_.reset();
    if (event->button() == Qt::MiddleButton ||
        (event->button() == Qt::LeftButton && event->modifiers() & Qt::AltModifier)) {
        panning_ = event->position().toPoint();
        viewport()->setCursor(Qt::ClosedHandCursor);
    } else if (event->button() == Qt::LeftButton && document_.chain().data.contains(under) &&
               scene_->dataItem(under).hasFoldButtonAt(point)) {
        toggleOutputs(document_.chain().producerOf(under));
    } else if (event->button() == Qt::LeftButton && picking_ != Id::None && document_.chain().data.contains(under)) {
        fillOpenPort(document_, picking_, under);
    } else if (event->button() == Qt::LeftButton) {
        pickFor(Id::None);
        selectedBefore_ = document_.pickedData();
        drag_ = CanvasDrag::begin(document_, *scene_, point,
                                  event->modifiers() & (Qt::ShiftModifier | Qt::ControlModifier));
    }
}

void Canvas::mouseMoveEvent(QMouseEvent* event) {
    const QPoint at = event->position().toPoint();
    if (panning_) {
        panBy(at - *std::exchange(panning_, at));
    } else if (drag_ && !window()->geometry().contains(event->globalPosition().toPoint()) && drag_->revert()) {
        dragOut();
    } else if (drag_) {
        drag_->move(mapToScene(at));
    } else {
        viewport()->setCursor(scene_->hitAt(mapToScene(at)).port ? Qt::CrossCursor : Qt::ArrowCursor);
    }
}

void Canvas::dragOut() {
    drag_.reset();
    auto* drag = new QDrag(this);
    drag->setMimeData(mimeDataFor(document_, document_.selection()));
    const QRect icons = mapFromScene(scene_->boundsOf(document_.selection())).boundingRect() & viewport()->rect();
    drag->setPixmap(viewport()->grab(icons).scaled(QSize(200, 200).boundedTo(icons.size()), Qt::KeepAspectRatio,
                                                   Qt::SmoothTransformation));
    drag->setHotSpot({-12, -12});
    drag->exec(Qt::CopyAction);
}

void Canvas::mouseReleaseEvent(QMouseEvent* event) {
    panning_.reset();
    viewport()->unsetCursor();
    if (const auto drag = std::move(drag_))
        drag->finish(mapToScene(event->position().toPoint()));
}

void Canvas::mouseDoubleClickEvent(QMouseEvent* event) {
    const Id icon = scene_->hitAt(mapToScene(event->position().toPoint())).icon;
    if (event->button() != Qt::LeftButton || picking_ != Id::None)
        return mousePressEvent(event);
    if (document_.chain().steps.contains(icon))
        activateStep(document_, icon, selectedBefore_);
    else if (icon != Id::None && !scene_->dataItem(icon).hasFoldButtonAt(mapToScene(event->position().toPoint())))
        document_.bus().publish(ViewWanted{icon});
}

void Canvas::stepToward(QPointF direction, Qt::KeyboardModifiers modifiers) {
    if (modifiers & Qt::AltModifier) {
        const QPoint offset = (direction * 20).toPoint();
        document_.change(tr("Move"), [&](Workspace& workspace) {
            const std::map<Id, Id> folded = foldedOutputs(workspace);
            for (const Id icon : document_.selection())
                workspace.positions.at(icon) += cv::Point(offset.x(), offset.y());
            for (const auto& [output, cover] : folded)
                workspace.positions.at(output) = workspace.positions.at(cover);
        });
        return;
    }
    const bool placed = document_.chain().contains(cursor_);
    Id next = placed ? cursor_ : Id::None;
    double least = INFINITY;
    for (const Id icon : document_.chain().ids()) {
        const QPointF offset =
            placed ? scene_->item(icon).frame().center() - scene_->item(cursor_).frame().center() : direction * 20;
        const double ahead = QPointF::dotProduct(offset, direction);
        const double cost = ahead + 3 * (offset - direction * ahead).manhattanLength();
        if (ahead > 10 && cost < least && scene_->item(icon).isVisible()) {
            least = cost;
            next = icon;
        }
    }
    if (next == Id::None)
        return;
    if (picking_ == Id::None && !(modifiers & Qt::ControlModifier)) {
        std::vector<Id> selection = modifiers & Qt::ShiftModifier ? document_.selection() : std::vector<Id>();
        std::erase(selection, next);
        selection.push_back(next);
        document_.select(selection);
    }
    cursor_ = next;
    describeSelection();
    ensureVisible(scene_->item(next).frame(), viewMargin, viewMargin);
    viewport()->update();
}

void Canvas::keyPressEvent(QKeyEvent* event) {
    if (focusWidget() != this)
        return;
    const int key = event->key();
    const bool confirms = key == Qt::Key_Return || key == Qt::Key_Enter;
    if (key >= Qt::Key_Left && key <= Qt::Key_Down) {
        constexpr std::array<QPointF, 4> directions{{{-1, 0}, {0, -1}, {1, 0}, {0, 1}}};
        stepToward(directions.at(key - Qt::Key_Left), event->modifiers());
    } else if ((confirms || key == Qt::Key_Space) && picking_ != Id::None && document_.chain().data.contains(cursor_)) {
        fillOpenPort(document_, picking_, cursor_);
    } else if (key == Qt::Key_Space && document_.chain().contains(cursor_)) {
        std::vector<Id> selection = document_.selection();
        if (std::erase(selection, cursor_) == 0)
            selection.push_back(cursor_);
        document_.select(selection);
    } else if (confirms) {
        activateSelected();
    } else if (key == Qt::Key_Escape) {
        if (const auto drag = std::move(drag_))
            drag->revert();
        document_.endGesture();
        document_.select(picking_ == Id::None ? std::vector<Id>() : std::vector{picking_});
        pickFor(Id::None);
    } else {
        event->ignore();
    }
}

void Canvas::contextMenuEvent(QContextMenuEvent* event) {
    if (event->reason() == QContextMenuEvent::Mouse) {
        const Id icon = scene_->hitAt(mapToScene(event->pos())).icon;
        std::vector<Id> selection = document_.selection();
        // The selected data stay when an operator is clicked, so that its menu can attach them.
        if (std::erase(selection, icon) == 0 && !(document_.chain().steps.contains(icon) && openPort(document_, icon)))
            selection.clear();
        selection.push_back(icon);
        document_.select(selection);
    }
    emit menuWanted(event->globalPos());
}

void Canvas::dragEnterEvent(QDragEnterEvent* event) {
    dragMoveEvent(event);
}

void Canvas::dragMoveEvent(QDragMoveEvent* event) {
    event->setDropAction(Qt::CopyAction);
    event->setAccepted(canTake(*event->mimeData()) && event->source() != this);
}

void Canvas::dragLeaveEvent(QDragLeaveEvent* /*event*/) {}

void Canvas::dropEvent(QDropEvent* event) {
    const QPointF point = mapToScene(event->position().toPoint());
    if (event->mimeData()->hasFormat(operatorMimeType))
        document_.select({scene_->hitAt(point).icon});
    take(document_, *event->mimeData(), cv::Point{qRound(point.x() / 4) * 4 - 60, qRound(point.y() / 4) * 4 - 20});
    event->setDropAction(Qt::CopyAction);
    event->accept();
    setFocus();
}

void Canvas::drawForeground(QPainter* painter, const QRectF& /*area*/) {
    if (!document_.chain().contains(cursor_) || std::ranges::count(document_.selection(), cursor_) > 0)
        return;
    painter->setPen(QPen(colourOf(Tone::Accent), 2, Qt::DotLine));
    painter->setBrush(Qt::NoBrush);
    painter->drawRoundedRect(scene_->item(cursor_).frame().adjusted(-4, -4, 4, 4), 10, 10);
}

void Canvas::resizeEvent(QResizeEvent* event) {
    ChainView::resizeEvent(event);
    prompt_->move(width() - prompt_->width() - 8, 8);
}

} // namespace gyxel
