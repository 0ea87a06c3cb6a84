#include "app/workbench/editor/stack_box.h"

#include "app/workbench/editor/display_box.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/strings.h"
#include "core/base/text.h"
#include "core/chain/editing.h"

#include <QCheckBox>
#include <QGridLayout>
#include <QLabel>
#include <QSlider>
#include <QToolButton>

namespace gyxel {

StackBox::StackBox(Document& document, LayerFeed& feed)
    : document_(document), feed_(feed), grid_(new QGridLayout(this)),
      takeChannel_(newStepButton("take_channel", tr("Use this channel"),
                                 tr("Add a step that picks the chosen channel, to work on it alone"))),
      asVolume_(newStepButton("as_volume", tr("Treat as a volume"),
                              tr("Add a step after which the slices are one image in three dimensions"))) {
    grid_->setContentsMargins(8, 0, 8, 0);
    grid_->setHorizontalSpacing(6);
    grid_->setVerticalSpacing(0);
    grid_->setColumnStretch(2, 1);
    auto* row = new QHBoxLayout;
    addChannelButtons(*row);
    row->addWidget(takeChannel_);
    grid_->addLayout(row, 0, 0, 1, 4);
    channels_ = addSlider("channel", tr("Channel"), false, [](LayerChoice& c) -> int& { return c.position.channel; });
    slices_ = addSlider("slice", tr("Slice"), true, [](LayerChoice& c) -> int& { return c.position.slice; });
    frames_ = addSlider("frame", tr("Frame"), true, [](LayerChoice& c) -> int& { return c.position.frame; });
    levels_ = addSlider("level", tr("Detail"), false, [](LayerChoice& c) -> int& { return c.level; });
    grid_->addWidget(asVolume_, grid_->rowCount(), 0, 1, 4, Qt::AlignLeft);

    playing_.setInterval(100);
    connect(&playing_, &QTimer::timeout, this, &StackBox::advance);
    connect(asVolume_, &QToolButton::clicked, this, [this] { addStepOnSubject("as_volume", {}); });
    connect(takeChannel_, &QToolButton::clicked, this,
            [this] { addStepOnSubject("channel", {{"channel", std::to_string(feed_.position().channel + 1)}}); });
}

QToolButton* StackBox::newStepButton(const char* name, const QString& title, const QString& tip) {
    auto* button = new QToolButton(this);
    button->setObjectName(name);
    button->setText(title);
    button->setToolTip(tip);
    button->setFocusPolicy(Qt::TabFocus);
    button->setSizePolicy(QSizePolicy::Maximum, QSizePolicy::Fixed);
    button->setMinimumWidth(40);
    return button;
}

void StackBox::addChannelButtons(QBoxLayout& row) {
    row.setSpacing(0);
    for (int channel = 0; channel < mostCompositeChannels; ++channel) {
        const ChannelButtons buttons{new QCheckBox, new QToolButton};
        buttons.shown->setObjectName(QString("show_channel_%1").arg(channel + 1));
        buttons.shown->setFocusPolicy(Qt::TabFocus);
        // The room before a box ties it to the name after it.
        buttons.shown->setLayoutDirection(Qt::RightToLeft);
        buttons.shown->setFixedWidth(channel == 0 ? 16 : 24);
        buttons.current->setObjectName(QString("channel_%1").arg(channel + 1));
        buttons.current->setCheckable(true);
        buttons.current->setAutoRaise(true);
        buttons.current->setIconSize({12, 12});
        buttons.current->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
        buttons.current->setFocusPolicy(Qt::TabFocus);
        // Names give way before the editor grows.
        buttons.current->setSizePolicy(QSizePolicy::Maximum, QSizePolicy::Fixed);
        buttons.current->setMinimumWidth(22);
        row.addWidget(buttons.shown);
        row.addWidget(buttons.current);
        connect(buttons.shown, &QCheckBox::clicked, this, [this, channel](bool on) { switchChannel(channel, on); });
        connect(buttons.current, &QToolButton::clicked, this, [this, channel] { pickChannel(channel); });
        channelButtons_.push_back(buttons);
    }
    row.addStretch();
}

StackBox::SliderRow StackBox::addSlider(const char* name, const QString& title, bool plays,
                                        int& (*field)(LayerChoice&)) {
    const SliderRow row{new QLabel(title), plays ? new QToolButton : nullptr, new QSlider(Qt::Horizontal), new QLabel};
    const int line = grid_->rowCount();
    row.slider->setObjectName(name);
    row.slider->setAccessibleName(title);
    row.slider->setPageStep(1);
    row.caption->setObjectName(QString(name) + "_caption");
    row.caption->setTextFormat(Qt::PlainText);
    row.caption->setFixedWidth(fontMetrics().horizontalAdvance("000 of 000, 00.0 s"));
    grid_->addWidget(row.title, line, 0);
    grid_->addWidget(row.slider, line, 2);
    grid_->addWidget(row.caption, line, 3);
    connect(row.slider, &QSlider::valueChanged, this, [this, field](int value) {
        feed_.change([&](LayerChoice& choice) { field(choice) = value; });
        emit moved();
    });
    if (!plays)
        return row;
    row.play->setObjectName(QString("play_") + name);
    row.play->setIcon(iconNamed("run"));
    row.play->setToolTip(tr("Play"));
    row.play->setAccessibleName(tr("Play: %1").arg(title));
    row.play->setCheckable(true);
    row.play->setAutoRaise(true);
    row.play->setFocusPolicy(Qt::TabFocus);
    grid_->addWidget(row.play, line, 1);
    connect(row.play, &QToolButton::toggled, this, [this, play = row.play](bool on) {
        play->setIcon(iconNamed(on ? "pause" : "run"));
        if (on) {
            (play == slices_.play ? frames_ : slices_).play->setChecked(false);
            playing_.start();
        } else {
            playing_.stop();
        }
    });
    return row;
}

void StackBox::advance() {
    QSlider& slider = *(slices_.play->isChecked() ? slices_ : frames_).slider;
    if (!feed_.isPending() && !slider.isSliderDown())
        slider.setValue((slider.value() + 1) % (slider.maximum() + 1));
}

void StackBox::pickChannel(int channel) {
    if (!document_.workspace().displayOf(feed_.base()).channel(channel).isShown)
        switchChannel(channel, true);
    feed_.change([&](LayerChoice& choice) { choice.position.channel = channel; });
    emit moved();
}

void StackBox::switchChannel(int channel, bool on) {
    changeDisplay(document_, feed_.base(), on ? tr("Show channel") : tr("Hide channel"), [&](DisplaySettings& display) {
        ChannelDisplay changed = display.channel(channel);
        changed.isShown = on;
        display.setChannel(channel, changed);
    });
}

void StackBox::addStepOnSubject(const char* operatorId, const Arguments& arguments) {
    const OperatorPtr op = document_.registry().get(operatorId);
    Id result = Id::None;
    document_.change(tr("Add %1").arg(toQt(op->title)), [&](Chain& chain) {
        for (const auto& [id, step] : chain.steps) {
            if (step.operatorId == op->id && step.inputs == std::vector{feed_.subject()} &&
                step.arguments == op->complete(arguments))
                result = step.outputs.front();
        }
        if (result == Id::None)
            result = chain.steps.at(addStep(chain, *op, {feed_.subject()}, arguments)).outputs.front();
    });
    document_.selectAndReveal({result});
}

void StackBox::showSlider(const SliderRow& row, int count, int value, const QString& caption) {
    const QSignalBlocker quiet(row.slider);
    for (QWidget* widget : std::initializer_list<QWidget*>{row.title, row.play, row.slider, row.caption}) {
        if (widget)
            widget->setVisible(count > 1);
    }
    if (row.play && count <= 1)
        row.play->setChecked(false);
    row.slider->setRange(0, std::max(count - 1, 0));
    row.slider->setValue(value);
    row.caption->setText(caption);
}

void StackBox::showChannels(const Image* image) {
    const Axes axes = feed_.axes();
    const int count = axes.channelCount();
    const DisplaySettings display = document_.workspace().displayOf(feed_.base());
    const bool isComposite =
        image && allowsComposite(*image) && image->axes().channelCount() == count && display.palette.empty();
    const int current = feed_.position().channel;
    for (int channel = 0; channel < mostCompositeChannels; ++channel) {
        const auto [shown, button] = channelButtons_[channel];
        button->setVisible(count > 1 && count <= mostCompositeChannels && channel < count);
        shown->setVisible(isComposite && channel < count);
        if (button->isHidden())
            continue;
        const QString title = channelTitle(axes, channel);
        button->setText(menuText(fontMetrics().elidedText(title, Qt::ElideRight, 110)));
        button->setIcon(isComposite ? colourDot(colourOfChannel(*image, display, channel)) : QIcon());
        button->setToolTip(asPlainTip(tr("%1: show its values and results, and set its contrast").arg(title)));
        button->setChecked(channel == current);
        shown->setAccessibleName(tr("Show %1").arg(title));
        shown->setToolTip(asPlainTip(shown->accessibleName()));
        shown->setChecked(display.channel(channel).isShown);
    }
    showSlider(channels_, count > mostCompositeChannels ? count : 0, current, channelTitle(axes, current));
    takeChannel_->setText(
        tr("Use only %1").arg(menuText(fontMetrics().elidedText(channelTitle(axes, current), Qt::ElideRight, 80))));
}

void StackBox::refresh(const Layers& layers, bool showsVolume) {
    const Axes axes = feed_.axes();
    const Position at = feed_.position();
    const ValuePtr base = document_.valueOf(feed_.base());
    showChannels(as<Image>(base));
    const auto counted = [](int index, int count) { return tr("%1 of %2").arg(index + 1).arg(count); };
    showSlider(slices_, showsVolume ? 0 : axes.slices, at.slice, counted(at.slice, axes.slices));
    QString frame = counted(at.frame, axes.frames);
    if (const auto interval = firstCalibration({base}).frameInterval)
        frame += tr(", %1 s").arg(at.frame * *interval, 0, 'f', *interval < 0.1 ? 3 : *interval < 10 ? 1 : 0);
    showSlider(frames_, axes.frames, at.frame, frame);

    const ValuePtr graph = layers.graph ? layers.graph->value() : nullptr;
    if (!layers.isInput && (!graph || std::exchange(graph_, graph).lock() != graph || tolerances_.empty()))
        tolerances_ = graph ? levelTolerances(*as<Graph>(graph)) : std::vector<double>();
    const auto count = static_cast<int>(tolerances_.size());
    const double tolerance = count == 0 ? 0 : tolerances_[std::min(feed_.choice().level, count - 1)];
    showSlider(levels_, count, feed_.choice().level, tr("within %1 px").arg(toQt(formatNumber(tolerance, 3))));

    const bool isPicture = as<Image>(base) && feed_.base() == feed_.subject();
    takeChannel_->setVisible(isPicture && axes.channelCount() > 1);
    asVolume_->setVisible(isPicture && axes.slices > 1 && !axes.isVolume && !as<Image>(base)->rule());
}

} // namespace gyxel
