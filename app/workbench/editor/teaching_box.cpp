#include "app/workbench/editor/teaching_box.h"

#include "app/workbench/controls/file_dialogs.h"
#include "app/workbench/display/pages.h"
#include "app/workbench/editor/display_box.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/number_fields.h"
#include "app/workbench/theme/strings.h"
#include "core/chain/editing.h"

#include <QBoxLayout>
#include <QButtonGroup>
#include <QCheckBox>
#include <QMenu>
#include <QPointer>
#include <QToolButton>

#include <ranges>

namespace gyxel {
namespace {

/// Null unless the node holds an image of one sample a pixel that fits `layers`.
const Image* fittingImage(const LayerFeed& feed, Id node, const Layers& layers) {
    // The evaluator keeps the value alive.
    const auto* image = as<Image>(feed.usableValueOf(node));
    return image && image->size() == layers.size() && image->kind() != Kind::Colour ? image : nullptr;
}

/// The page of `image` that lies at the slice and frame of page `page` of `shown`.
int pageBeside(const Image& image, const Axes& shown, int page, int channel = 0) {
    const Position at = shown.positionOf(std::min(page, shown.pageCount() - 1));
    return image.axes().pageAt(nearestPosition(image.axes(), {channel, at.slice, at.frame}));
}

} // namespace

TeachingBox::TeachingBox(Document& document, ImageView& view, LayerFeed& feed, QAction& pointer)
    : ToolStrip(document, view, feed, pointer, {"teach", tr("Teach a classifier"), tr("Teach"), Qt::Key_T}),
      rows_(new QVBoxLayout), brushRow_(new QHBoxLayout), count_(new QToolButton), hint_(new Note) {
    auto* another = new QToolButton;
    another->setObjectName("add_class");
    another->setText("+");
    another->setToolTip(tr("Add a class"));
    another->setAccessibleName(another->toolTip());
    brushRow_->setSpacing(2);
    brushRow_->addWidget(another);
    addBrush(0);
    addClassesUpTo(3);
    brushRow_->addStretch();
    tools_->button(2)->setChecked(true);
    hint_->setObjectName("teaching_hint");
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(8, 0, 8, 4);
    column->setSpacing(3);
    rows_->addLayout(brushRow_);
    rows_->addLayout(makeOptions());
    column->addLayout(rows_);
    // A second line would move the image between two strokes.
    hint_->setWordWrap(false);
    count_->setObjectName("count_objects");
    count_->setText(tr("Count the objects"));
    count_->setFocusPolicy(Qt::TabFocus);
    connect(count_, &QToolButton::clicked, this, &TeachingBox::countObjects);
    auto* last = new QHBoxLayout;
    last->addWidget(hint_, 1);
    last->addWidget(count_);
    column->addLayout(last);
    setMinimumWidth(minimumSizeHint().width());

    connect(another, &QToolButton::clicked, this, [this] {
        addClassesUpTo(static_cast<int>(tools_->buttons().size()));
        tools_->buttons().back()->setChecked(true);
    });
    document.listen<DataChanged>(this, [this](const DataChanged&) { refresh(); });
    document.listen<ChainChanged>(this, [this](const ChainChanged&) { refresh(); });
    document.listen<ActivityChanged>(this, [this](const ActivityChanged&) { refresh(); });
}

void TeachingBox::resizeEvent(QResizeEvent* /*event*/) {
    const int needed = rows_->itemAt(0)->sizeHint().width() + rows_->itemAt(1)->sizeHint().width() + 32;
    rows_->setDirection(width() >= needed ? QBoxLayout::LeftToRight : QBoxLayout::TopToBottom);
}

void TeachingBox::addBrush(int number) {
    const QStringList names{tr("Eraser"), tr("Background"), tr("Object"), tr("Edge")};
    const QString title = names.value(number, tr("Class %1").arg(number));
    const QKeySequence key = number == 0 ? Qt::Key_D : number <= 9 ? QKeySequence(Qt::Key_0 + number) : QKeySequence();
    QToolButton* button = newTool(QString("brush_%1").arg(number), title, key);
    button->setText(names.value(number, QString::number(number)));
    button->setIcon(number == 0 ? iconNamed("eraser") : colourDot(colourOfClass(number)));
    button->setToolButtonStyle(number == 0 ? Qt::ToolButtonIconOnly : Qt::ToolButtonTextBesideIcon);
    brushRow_->insertWidget(number == 0 ? brushRow_->count() : number - 1, button);
}

void TeachingBox::addClassesUpTo(int number) {
    for (auto next = static_cast<int>(tools_->buttons().size()); next <= std::min(number, 255); ++next)
        addBrush(next);
}

QBoxLayout* TeachingBox::makeOptions() {
    auto* row = new QHBoxLayout;
    width_ = new WholeNumberField;
    width_->setRange(1, 255);
    width_->setValue(3);
    width_->setPrefix(tr("Width "));
    width_->setAccessibleName(tr("Brush width"));
    row->addWidget(width_);
    const auto addCheck = [&](const char* name, const QString& title, const QString& tip) {
        auto* check = new QCheckBox(title);
        check->setObjectName(name);
        check->setToolTip(tip);
        check->setChecked(true);
        check->setFocusPolicy(Qt::TabFocus);
        connect(check, &QCheckBox::toggled, this, &TeachingBox::refresh);
        row->addWidget(check);
        return check;
    };
    showsPrediction_ = addCheck("show_prediction", tr("Prediction"), tr("Tint each pixel by its likeliest class"));
    showsUncertain_ = addCheck("show_uncertain", tr("Uncertain"), tr("Hatch the places where a stroke helps most"));
    auto* model = new QToolButton;
    model->setObjectName("model_menu");
    model->setText(tr("Model…"));
    model->setFocusPolicy(Qt::TabFocus);
    auto* menu = new QMenu(model);
    connect(menu, &QMenu::aboutToShow, this, [this, menu] { fillModelMenu(*menu); });
    connect(model, &QToolButton::clicked, menu,
            [model, menu] { menu->popup(model->mapToGlobal(model->rect().bottomLeft())); });
    row->addWidget(model);
    row->addStretch();
    return row;
}

void TeachingBox::fillModelMenu(QMenu& menu) {
    const Teaching teaching = teachingOf(document_.chain(), feed_.base());
    const bool isTaught = document_.currentValueOf(teaching.model) != nullptr;
    menu.clear();
    menu.addAction(tr("Save the model…"), this, &TeachingBox::saveModel)->setEnabled(isTaught);
    menu.addSeparator();
    for (const Id model : earlierModels(document_, feed_.base())) {
        const QString title = tr("Also learn from '%1'").arg(document_.titleOf(model));
        QAction* action = menu.addAction(menuText(title), this, [this, model, title](bool on) {
            document_.change(title, [&](Workspace& workspace) {
                const Id training = completeTeaching(document_, workspace, feed_.base()).training;
                workspace.connect(on ? model : Id::None, training, 2);
            });
        });
        action->setCheckable(true);
        action->setChecked(model == teaching.earlier);
    }
}

void TeachingBox::refresh() {
    const ValuePtr value = document_.valueOf(feed_.base());
    const auto* image = as<Image>(value);
    setPossible(image && showsIntensities(*image));
    Layers layers = view_.layers();
    if (!isOn() || layers.isInput) {
        if (std::exchange(layers.classes, nullptr))
            view_.setLayers(std::move(layers));
        return;
    }
    const Teaching teaching = teachingOf(document_.chain(), feed_.base());
    const auto pageOf = [&](const Image& other, int channel = 0) {
        return other.pixels(pageBeside(other, image->axes(), feed_.pageIn(value), channel));
    };
    ClassDrawing drawing;
    if (const Image* strokes = fittingImage(feed_, teaching.strokes, layers))
        drawing.strokes = pageOf(*strokes);
    const Image* classes = fittingImage(feed_, teaching.classes, layers);
    if (classes && classes->kind() == Kind::Labels && showsPrediction_->isChecked())
        drawing.classes = pageOf(*classes);
    if (const Image* shares = fittingImage(feed_, teaching.probabilities, layers)) {
        addClassesUpTo(shares->axes().channelCount());
        const bool shows = showsUncertain_->isChecked() && shares->type() == SampleType::Float32;
        for (int channel = 0; shows && channel < shares->axes().channelCount(); ++channel)
            drawing.probabilities.push_back(pageOf(*shares, channel));
    }
    // The trace of a stroke stays until the strokes hold it.
    if (stroke_.isEmpty() && !document_.evaluator().dataStatus(teaching.strokes).expected)
        view_.setTrace({});
    layers.classes = std::make_shared<const ClassDrawing>(std::move(drawing));
    view_.setLayers(std::move(layers));
    showHint(teaching);
}

void TeachingBox::showHint(const Teaching& teaching) {
    count_->setEnabled(document_.valueOf(teaching.model) != nullptr);
    const StepStatus training = document_.evaluator().stepStatus(teaching.training);
    if (training.phase == Phase::Failed)
        hint_->say(tr("No model yet: %1.").arg(toQt(training.result->error)), Tone::Muted);
    else if (!document_.valueOf(teaching.model))
        hint_->say(tr("Draw on some objects and on the background."), Tone::Muted);
    else
        hint_->say(tr("Draw where it is wrong or hatched. Edge separates objects."), Tone::Muted);
    hint_->setToolTip(asPlainTip(hint_->text()));
}

void TeachingBox::switched() {
    stroke_.clear();
    view_.setTrace({});
    refresh();
}

void TeachingBox::extendStroke(QPoint pixel) {
    stroke_ << pixel;
    view_.setTrace(stroke_);
}

void TeachingBox::endStroke() {
    const ValuePtr image = document_.valueOf(feed_.base());
    const QPolygon points = std::exchange(stroke_, {});
    if (points.isEmpty() || !as<Image>(image))
        return;
    document_.change(tr("Teaching stroke"), [&](Workspace& workspace) {
        const Id strokes = completeTeaching(document_, workspace, feed_.base()).strokes;
        const ValuePtr drawn = document_.valueOf(strokes);
        const Axes axes = axesOf(image);
        const int page = as<Image>(drawn) ? pageBeside(*as<Image>(drawn), axes, feed_.pageIn(image))
                                          : feed_.pageIn(image) / axes.channelCount();
        workspace.data.at(strokes).edits.emplace_back("draw",
                                                      Arguments{{"shape", std::string("pencil")},
                                                                {"points", pointsText(points)},
                                                                {"value", static_cast<double>(tools_->checkedId())},
                                                                {"width", std::int64_t{width_->value()}},
                                                                {"page", std::int64_t{page + 1}}});
    });
}

void TeachingBox::countObjects() {
    Id step = Id::None;
    const auto add = [&](Workspace& workspace) {
        const std::vector inputs{feed_.base(), teachingOf(workspace, feed_.base()).model};
        for (const auto& [id, other] : workspace.steps) {
            if (other.operatorId == "count_objects" && std::ranges::equal(other.inputs | std::views::take(2), inputs))
                step = id;
        }
        if (step == Id::None)
            step = addStep(workspace, *document_.registry().get("count_objects"), inputs);
    };
    if (!document_.change(tr("Count the objects"), add))
        return;
    // The outlines of the objects take the place of the tint.
    showsPrediction_->setChecked(false);
    showsUncertain_->setChecked(false);
    document_.selectAndReveal({step});
}

void TeachingBox::saveModel() {
    const ValuePtr model = document_.currentValueOf(teachingOf(document_.chain(), feed_.base()).model);
    const QPointer alive(this);
    const QString file = askFileToSave(window(), tr("Save the model"), tr("model"), {{tr("Gyxel model"), "gxmodel"}});
    if (alive && model && !file.isEmpty())
        document_.fileTasks().save(toPath(file), [path = toPath(file), model] { writeValue(path, *model); });
}

} // namespace gyxel
