#include "app/workbench/editor/correction_box.h"

#include "app/workbench/document/corrections.h"
#include "app/workbench/theme/labels.h"

#include <QBoxLayout>
#include <QButtonGroup>
#include <QToolButton>

namespace gyxel {
namespace {

struct CorrectionTool {
    const char* action;
    Qt::Key key;
    const char* name;
    const char* undoTitle;
    const char* hint;
};

constexpr std::array<CorrectionTool, 4> correctionTools{{
    {"delete", Qt::Key_1, QT_TRANSLATE_NOOP("gyxel::CorrectionBox", "Delete"),
     QT_TRANSLATE_NOOP("gyxel::CorrectionBox", "Delete object"),
     QT_TRANSLATE_NOOP("gyxel::CorrectionBox", "Click or drag over objects.")},
    {"merge", Qt::Key_2, QT_TRANSLATE_NOOP("gyxel::CorrectionBox", "Merge"),
     QT_TRANSLATE_NOOP("gyxel::CorrectionBox", "Merge objects"),
     QT_TRANSLATE_NOOP("gyxel::CorrectionBox", "Click two objects.")},
    {"cut", Qt::Key_3, QT_TRANSLATE_NOOP("gyxel::CorrectionBox", "Cut"),
     QT_TRANSLATE_NOOP("gyxel::CorrectionBox", "Cut object"),
     QT_TRANSLATE_NOOP("gyxel::CorrectionBox", "Draw across an object.")},
    {"add", Qt::Key_4, QT_TRANSLATE_NOOP("gyxel::CorrectionBox", "Add"),
     QT_TRANSLATE_NOOP("gyxel::CorrectionBox", "Add object"),
     QT_TRANSLATE_NOOP("gyxel::CorrectionBox", "Draw an outline, or click.")},
}};

/// A point for each object that `stroke` passes over: the middle of its way there, which is least likely to fall
/// outside when the labels are computed again.
QPolygon pointsOnObjects(const QPolygon& stroke, const cv::Mat1i& labels) {
    std::map<int, QPolygon> ways;
    for (qsizetype index = 0; index < stroke.size(); ++index) {
        const QLineF segment(stroke[std::max<qsizetype>(index - 1, 0)], stroke[index]);
        const int steps = std::max(qCeil(segment.length()), 1);
        for (int step = 1; step <= steps; ++step) {
            const QPoint at = segment.pointAt(1.0 * step / steps).toPoint();
            if (rectOf(labels.size()).contains(at) && labels(at.y(), at.x()) != 0)
                ways[labels(at.y(), at.x())] << at;
        }
    }
    QPolygon points;
    for (const auto& [label, way] : ways)
        points << way[way.size() / 2];
    return points;
}

/// What a stroke of the tool Add stands for: a click, a diameter if it encloses next to nothing, or else an outline.
QPolygon shapeToAdd(const QPolygon& stroke, double zoom) {
    const QRect box = stroke.boundingRect();
    const double extent = std::max(box.width(), box.height()) - 1;
    if (extent * zoom <= 4)
        return stroke.first(1);
    double area = 0;
    for (qsizetype index = 1; index < stroke.size(); ++index) {
        const QPointF from = stroke[index - 1] - stroke.front();
        const QPointF to = stroke[index] - stroke.front();
        area += (from.x() * to.y() - from.y() * to.x()) / 2;
    }
    const bool isStraight =
        std::abs(area) < extent * extent / 10 && QLineF(stroke.front(), stroke.back()).length() > extent / 2;
    return isStraight ? QPolygon({stroke.front(), stroke.back()}) : stroke;
}

} // namespace

CorrectionBox::CorrectionBox(Document& document, ImageView& view, LayerFeed& feed, QAction& pointer)
    : ToolStrip(document, view, feed, pointer, {"correct", tr("Correct objects"), tr("Correct"), Qt::Key_C}),
      hint_(new Note) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(8, 0, 8, 4);
    row->setSpacing(2);
    for (const CorrectionTool& each : correctionTools) {
        QToolButton* button = newTool(QString("correct_") + each.action, tr(each.undoTitle), each.key);
        button->setText(tr(each.name));
        row->addWidget(button);
    }
    // A second line would move the image between two clicks.
    hint_->setWordWrap(false);
    hint_->setMinimumWidth(1);
    row->addSpacing(8);
    row->addWidget(hint_, 1);

    connect(tools_, &QButtonGroup::idClicked, this, &CorrectionBox::reset);
    document.listen<DataChanged>(this, [this](const DataChanged&) { refresh(); });
    document.listen<ChainChanged>(this, [this](const ChainChanged&) { refresh(); });
    refresh();
}

CorrectionBox::Tool CorrectionBox::tool() const {
    return static_cast<Tool>(tools_->checkedId());
}

Id CorrectionBox::labels() const {
    const Id overlay = feed_.choice().overlay.value_or(Id::None);
    return overlay != Id::None && labelsBehind(document_, overlay) == overlay
               ? overlay
               : labelsBehind(document_, feed_.subject());
}

void CorrectionBox::refresh() {
    // A correction unfolds a macro, whose labels then have no value for a moment.
    if (isOn() && document_.evaluator().dataStatus(feed_.subject()).expected)
        return;
    const Id corrected = labels();
    setPossible(corrected != Id::None);
    // The image that the labels were made from does not show them by itself.
    if (isOn() && corrected != feed_.subject() && corrected != feed_.overlay() &&
        document_.chain().downstream({feed_.subject()}).contains(corrected))
        feed_.change([&](LayerChoice& choice) { choice.overlay = corrected; });
}

void CorrectionBox::switched() {
    refresh();
    reset();
}

void CorrectionBox::reset() {
    stroke_.clear();
    firstOfMerge_.reset();
    view_.setTrace({});
    hint_->setText(tr(correctionTools.at(tools_->checkedId()).hint));
}

void CorrectionBox::extendStroke(QPoint pixel) {
    stroke_ << pixel;
    view_.setTrace(stroke_);
}

void CorrectionBox::endStroke() {
    const Id corrected = labels();
    const ValuePtr value = document_.valueOf(corrected);
    const auto* image = as<Image>(value);
    const QPolygon stroke = stroke_;
    const auto first = firstOfMerge_;
    reset();
    if (stroke.isEmpty() || !image)
        return;
    const int page = feed_.pageIn(value);
    QPolygon points = tool() == Tool::Add ? shapeToAdd(stroke, view_.viewport().zoom) : stroke;
    if (tool() == Tool::Delete || tool() == Tool::Merge)
        points = pointsOnObjects(stroke, image->pixels(page));
    if (points.isEmpty())
        return document_.announce(tr("There is no object there."));
    if (tool() == Tool::Merge && first && first->second == page)
        points.prepend(first->first);
    if (tool() == Tool::Merge && points.size() == 1) {
        firstOfMerge_ = {points.front(), page};
        view_.setTrace(points);
        return hint_->setText(tr("Now click the other object."));
    }
    const CorrectionTool& used = correctionTools.at(tools_->checkedId());
    const Edit edit{
        "edit_labels",
        {{"action", std::string(used.action)}, {"points", pointsText(points)}, {"page", std::int64_t{page + 1}}}};
    correctLabels(document_, corrected, edit, tr(used.undoTitle));
}

} // namespace gyxel
