#include "app/workbench/editor/comparison/comparison_strip.h"

#include "app/workbench/display/thumbnail.h"
#include "app/workbench/document/wiring.h"
#include "app/workbench/editor/subjects.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"
#include "core/base/text.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QListWidget>
#include <QPainter>
#include <QScrollBar>
#include <QToolButton>

namespace gyxel {
namespace {

constexpr QSize trialSize(104, 72);

/// The result of `trial` in the place of that in `view`.
void paintTrial(QPainter& painter, const Trial& trial, const ImageView& view, double density) {
    Layers layers{.base = trial.picture};
    const Layers& shown = view.layers();
    const Image& image = trial.picture->image;
    const bool fits = shown.base && shown.size() == image.size();
    if (fits && showsIntensities(shown.base->image) && liesOverPicture(share(image)))
        layers = {.base = shown.base,
                  .display = shown.display,
                  .overlay = trial.picture,
                  .channels = shown.channels,
                  .filled = shown.filled};
    const QRectF part = fits ? view.viewport().visiblePixels(image.size()) : rectOf(image.size());
    const double zoom =
        std::max(trialSize.width() / std::max(part.width(), 1.0), trialSize.height() / std::max(part.height(), 1.0));
    paintLayers(painter, {part.center() - QPointF(0.5, 0.5), std::min(zoom, loupeZoom - 1), trialSize}, layers, density,
                emptyGround);
}

} // namespace

ComparisonStrip::ComparisonStrip(Document& document, ImageEditor& editor)
    : document_(document), editor_(editor), parameters_(new QComboBox), thumbnails_(new QListWidget) {
    setObjectName("comparison");
    parameters_->setObjectName("compared");
    parameters_->setAccessibleName(tr("Parameter to compare"));
    parameters_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    thumbnails_->setObjectName("trials");
    thumbnails_->setAccessibleName(tr("Results for each value"));
    thumbnails_->setViewMode(QListView::IconMode);
    thumbnails_->setMovement(QListView::Static);
    thumbnails_->setWrapping(false);
    thumbnails_->setWordWrap(true);
    thumbnails_->setFrameShape(QFrame::NoFrame);
    thumbnails_->setIconSize(trialSize);
    thumbnails_->setGridSize(trialSize + QSize(8, 2 * fontMetrics().height() + 8));
    thumbnails_->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    thumbnails_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    thumbnails_->setFixedHeight(thumbnails_->gridSize().height() +
                                thumbnails_->horizontalScrollBar()->sizeHint().height());
    auto* hint = new Note(tr("Click a picture to take its value."));
    hint->setWordWrap(false);
    auto* close = new QToolButton;
    close->setObjectName("close_comparison");
    close->setIcon(iconNamed("close"));
    close->setAutoRaise(true);
    close->setToolTip(tr("Close the comparison"));
    close->setAccessibleName(close->toolTip());
    auto* head = new QHBoxLayout;
    head->setContentsMargins(8, 0, 2, 0);
    head->setSpacing(8);
    head->addWidget(new QLabel(tr("Compare")));
    head->addWidget(parameters_);
    head->addWidget(hint, 1);
    head->addWidget(close);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(2);
    column->addLayout(head);
    column->addWidget(thumbnails_);
    hide();

    repaint_.setSingleShot(true);
    repaint_.setInterval(150);
    connect(&repaint_, &QTimer::timeout, this, [this] {
        refresh();
        for (int index = 0; index < std::ssize(trials_); ++index)
            showTrial(index);
    });
    connect(&editor.view(), &ImageView::currentChanged, this, [this] {
        if (step_ != Id::None)
            repaint_.start();
    });
    connect(close, &QToolButton::clicked, this, &ComparisonStrip::dismiss);
    connect(parameters_, &QComboBox::activated, this, &ComparisonStrip::listValues);
    connect(thumbnails_, &QListWidget::currentRowChanged, this, &ComparisonStrip::take);
    document.listen<ComparisonWanted>(
        this, [this](const ComparisonWanted& message) { message.step == step_ ? dismiss() : open(message.step); });
    document.listen<SelectionChanged>(this, [this](const SelectionChanged&) {
        if (document_.selectedStep() != step_)
            dismiss();
    });
    document.listen<ChainChanged>(this, [this](const ChainChanged&) { refresh(); });
    document.listen<ActivityChanged>(this, [this](const ActivityChanged&) { refresh(); });
}

void ComparisonStrip::open(Id step) {
    dismiss();
    const OperatorPtr op = document_.operatorOf(step);
    if (!op)
        return;
    if (document_.selectedStep() != step)
        document_.select({step});
    parameters_->clear();
    for (const Parameter& each : op->parameters) {
        if (isComparable(each, document_.chain().steps.at(step).arguments))
            parameters_->addItem(toQt(titleOf(each.name)), toQt(each.name));
    }
    if (parameters_->count() == 0)
        return document_.announce(tr("%1 has no settings to compare.").arg(document_.titleOf(step)));
    parameters_->setCurrentIndex(std::max(parameters_->findData("method"), 0));
    step_ = step;
    show();
    listValues();
}

void ComparisonStrip::dismiss() {
    tasks_.cancel();
    step_ = Id::None;
    setting_ = {};
    trials_.clear();
    hide();
}

const Parameter* ComparisonStrip::parameter() const {
    // The registry keeps the operator alive.
    const OperatorPtr op = document_.operatorOf(step_);
    return op ? op->findParameter(parameters_->currentData().toString().toStdString()) : nullptr;
}

void ComparisonStrip::listValues() {
    const Parameter* compared = parameter();
    if (!compared)
        return;
    const Arguments& arguments = document_.chain().steps.at(step_).arguments;
    Argument current = arguments.contains(compared->name) ? arguments.at(compared->name) : compared->defaultValue;
    const auto result = document_.evaluator().stepStatus(step_).result;
    if (result && (toText(current) == "auto" || !compared->applies(arguments))) {
        const Arguments readings = result->outcome.diagnostics.readingsOn(editor_.view().layers().page);
        if (const auto found = readings.find(compared->name); found != readings.end()) {
            const auto number = parseReal(toText(found->second));
            current = number ? Argument(parseReal(formatNumber(*number, 3)).value_or(0)) : found->second;
        }
    }
    const PicturePtr& picture = editor_.view().layers().base;
    values_ =
        valuesToCompare(*compared, current, picture ? picture->usualRange.second - picture->usualRange.first : 255);
    tasks_.cancel();
    setting_ = {};
    trials_.clear();
    const QSignalBlocker quiet(thumbnails_);
    thumbnails_->clear();
    for (int index = 0; index < std::ssize(values_); ++index) {
        thumbnails_->addItem(QString());
        showTrial(index);
    }
    refresh();
}

void ComparisonStrip::refresh() {
    const Parameter* compared = parameter();
    if (!compared)
        return dismiss();
    const ChainStep& step = document_.chain().steps.at(step_);
    Setting setting{.op = document_.operatorOf(step_), .position = editor_.feed().position()};
    const QSignalBlocker quiet(thumbnails_);
    thumbnails_->setCurrentRow(-1);
    for (const Argument& value : values_) {
        if (setting.arguments.emplace_back(withValue(step.arguments, *compared, value)) == step.arguments)
            thumbnails_->setCurrentRow(static_cast<int>(setting.arguments.size()) - 1);
    }
    const auto inputs = currentInputs(document_, step_);
    // The step itself comes first.
    if (!inputs || document_.evaluator().busy())
        return;
    setting.inputs = *inputs;
    const auto shown = std::ranges::find(step.outputs, mainResultOf(document_, step_));
    setting.port = shown == step.outputs.end() ? 0 : shown - step.outputs.begin();
    if (std::exchange(setting_, setting) != setting)
        startTrials();
}

void ComparisonStrip::startTrials() {
    trials_.clear();
    for (int index = 0; index < std::ssize(values_); ++index)
        showTrial(index);
    tasks_.start([this, setting = setting_](RunningTask& task) {
        for (const Arguments& arguments : setting.arguments) {
            task.send([this, trial = runTrial(*setting.op, setting.inputs, arguments, setting.port, setting.position,
                                              task.progress)] {
                trials_.push_back(trial);
                showTrial(static_cast<int>(trials_.size()) - 1);
            });
        }
        return Continuation();
    });
}

void ComparisonStrip::showTrial(int index) {
    const Trial trial = index < std::ssize(trials_) ? trials_[index] : Trial{.caption = "…"};
    QPixmap picture(trialSize * devicePixelRatio());
    picture.setDevicePixelRatio(devicePixelRatio());
    picture.fill(QColor(emptyGround));
    QPainter painter(&picture);
    if (trial.picture) {
        paintTrial(painter, trial, editor_.view(), devicePixelRatio());
    } else if (trial.other) {
        const QImage small = thumbnailOf(*trial.other, trialSize);
        painter.drawImage((trialSize.width() - small.width()) / 2, (trialSize.height() - small.height()) / 2, small);
    }
    if (!trial.problem.isEmpty()) {
        const QRect corner(trialSize.width() - 20, 0, 20, 20);
        painter.fillRect(corner, colourOf(Tone::Card));
        iconNamed("warning").paint(&painter, corner.adjusted(2, 2, -2, -2));
    }
    painter.end();
    QIcon icon(picture);
    icon.addPixmap(picture, QIcon::Selected);
    QListWidgetItem& item = *thumbnails_->item(index);
    item.setIcon(icon);
    item.setText(toQt(toText(values_[index])) + QChar::LineSeparator + trial.caption);
    item.setSizeHint(thumbnails_->gridSize() - QSize(2, 2));
    item.setToolTip(trial.problem.isEmpty() ? QString() : asPlainTip(trial.problem));
}

void ComparisonStrip::take(int index) {
    const Parameter* compared = parameter();
    if (!compared || index < 0)
        return;
    document_.change(tr("Set %1").arg(toQt(compared->name)), [&](Chain& chain) {
        Arguments& arguments = chain.steps.at(step_).arguments;
        arguments = withValue(arguments, *compared, values_.at(index));
    });
}

} // namespace gyxel
