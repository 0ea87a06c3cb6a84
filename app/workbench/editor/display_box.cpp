#include "app/workbench/editor/display_box.h"

#include "app/workbench/controls/number_control.h"
#include "app/workbench/display/sampled_values.h"
#include "app/workbench/theme/strings.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QPainter>
#include <QPushButton>

namespace gyxel {
namespace {

class DisplayBox : public QWidget {
    Q_DECLARE_TR_FUNCTIONS(DisplayBox)

    using Range = std::pair<double, double>;

public:
    DisplayBox(Document& document, LayerFeed& feed, ImageView& view)
        : document_(document), node_(feed.base()), picture_(view.layers().base), form_(new QFormLayout(this)) {
        const Image image = picture_->image;
        palette_ = addList("palette", tr("&Palette"), true, [this](const QVariant& id) {
            restyle(tr("Change palette"),
                    [&](DisplaySettings& changed) { changed.palette = id.toString().toStdString(); });
        });
        palette_->setEnabled(image.kind() != Kind::Colour);
        for (const NamedPalette& each : palettes())
            palette_->addItem(each.id.empty() && allowsComposite(image) ? tr("Composite") : each.title, toQt(each.id));
        channel_ = addList("channel", tr("&Channel"), hasChannels(), [&feed](const QVariant& channel) {
            feed.change([&](LayerChoice& choice) { choice.position.channel = channel.toInt(); });
        });
        for (int channel = 0; channel < image.axes().channelCount(); ++channel)
            channel_->addItem(channelTitle(image.axes(), channel), channel);
        colour_ = addList("colour", tr("C&olour"), allowsComposite(image), [this](const QVariant& colour) {
            restyleChannel(tr("Change colour"), [&](ChannelDisplay& changed) {
                changed.colour = colour.isValid() ? std::optional(colour.toUInt()) : std::nullopt;
            });
        });
        fillColours();
        form_->addRow(tr("&Lowest"), ends_[0] = newEnd("lowest", &Range::first));
        form_->addRow(tr("&Highest"), ends_[1] = newEnd("highest", &Range::second));
        form_->addRow({}, makeButtons());
        auto* scaleBar = new QCheckBox(tr("Scale &bar, if calibrated"));
        scaleBar->setChecked(view.hasScaleBar());
        connect(scaleBar, &QCheckBox::toggled, &view, &ImageView::setScaleBar);
        form_->addRow({}, scaleBar);
        setMinimumWidth(380);
        connect(&view, &ImageView::currentChanged, this, [this, &view, &feed] {
            const PicturePtr& shown = view.layers().base;
            if (shown && feed.base() == node_ && std::exchange(picture_, shown) != shown)
                showPicture();
        });
        showPicture();
    }

private:
    DisplaySettings display() const { return document_.workspace().displayOf(node_); }
    bool hasChannels() const { return picture_->image.axes().channelCount() > 1; }
    std::vector<float> samples() const { return sampledValues(picture_->image.page(picture_->page), 0, 1 << 16); }

    QComboBox* addList(const char* name, const QString& title, bool shows,
                       const std::function<void(const QVariant&)>& choose) {
        auto* list = new QComboBox;
        list->setObjectName(name);
        form_->addRow(title, list);
        form_->setRowVisible(list, shows);
        connect(list, &QComboBox::activated, this, [list, choose](int index) { choose(list->itemData(index)); });
        return list;
    }

    void fillColours() {
        colour_->addItem(tr("Automatic"));
        const std::array<std::pair<QString, QRgb>, 7> colours{{{tr("Red"), 0xff0000},
                                                               {tr("Green"), 0x00ff00},
                                                               {tr("Blue"), 0x0050ff},
                                                               {tr("Cyan"), 0x00ffff},
                                                               {tr("Magenta"), 0xff00ff},
                                                               {tr("Yellow"), 0xffff00},
                                                               {tr("Grey"), 0xffffff}}};
        for (const auto& [title, colour] : colours)
            colour_->addItem(colourDot(colour), title, colour);
    }

    QLayout* makeButtons() {
        auto* row = new QHBoxLayout;
        const auto add = [&](const char* name, const QString& title,
                             const std::function<std::optional<Range>()>& range) {
            auto* button = new QPushButton(title);
            button->setObjectName(name);
            row->addWidget(button);
            connect(button, &QPushButton::clicked, this, [this, range] { setContrast(range()); });
        };
        add("stretch", tr("&Stretch"), [this] { return rangeWithoutTails(samples(), 0.003); });
        add("full_range", tr("&Full range"), [this] { return Range(picture_->lowest, picture_->highest); });
        add("reset", tr("&Reset"), [] { return std::nullopt; });
        return row;
    }

    NumberControl* newEnd(const char* name, double Range::* end) {
        auto* control = new NumberControl(parameters::real(name, 0).sliderOverInput());
        control->setObjectName(name);
        connect(control, &Control::released, this, [this] { document_.endGesture(); });
        connect(control, &Control::edited, this, [this, end](const Argument& value, bool dragging) {
            Range range = Colouring(*picture_, display()).range();
            range.*end = std::get<double>(value);
            setContrast(range, dragging);
        });
        return control;
    }

    void setContrast(const std::optional<Range>& range, bool dragging = false) {
        const auto set = [&](DisplaySettings& changed) {
            ChannelDisplay channel = changed.channel(picture_->channel());
            channel.contrast = hasChannels() ? range : std::nullopt;
            changed.setChannel(picture_->channel(), channel);
            if (!hasChannels() || !range)
                changed.contrast = range;
        };
        restyle(tr("Change contrast"), set, dragging);
    }

    void restyleChannel(const QString& title, const std::function<void(ChannelDisplay&)>& edit) {
        restyle(title, [&](DisplaySettings& changed) {
            ChannelDisplay channel = changed.channel(picture_->channel());
            edit(channel);
            changed.setChannel(picture_->channel(), channel);
        });
    }

    void restyle(const QString& title, const std::function<void(DisplaySettings&)>& edit, bool dragging = false) {
        changeDisplay(document_, node_, title, edit, dragging ? Document::Gesture::Ongoing : Document::Gesture::Single);
        showSettings();
    }

    void showPicture() {
        const Histogram histogram(samples(), std::min(picture_->lowest, picture_->usualRange.first),
                                  std::max(picture_->highest, picture_->usualRange.second),
                                  picture_->image.type() != SampleType::Float32);
        ends_[0]->setHistogram(histogram, NumberControl::Side::Neither);
        ends_[1]->setInputRange(histogram.low, histogram.high, histogram.whole);
        channel_->setCurrentIndex(picture_->channel());
        showSettings();
    }

    void showSettings() {
        const auto [low, high] = Colouring(*picture_, display()).range();
        ends_[0]->display(low, nullptr);
        ends_[1]->display(high, nullptr);
        ends_[0]->histogramBar().setTintedRange(low, high);
        palette_->setCurrentIndex(palette_->findData(toQt(display().palette)));
        const auto colour = display().channel(picture_->channel()).colour;
        colour_->setCurrentIndex(colour ? colour_->findData(*colour) : 0);
        colour_->setEnabled(display().palette.empty());
    }

    Document& document_;
    Id node_;
    PicturePtr picture_;
    QFormLayout* form_;
    QComboBox* palette_ = nullptr;
    QComboBox* channel_ = nullptr;
    QComboBox* colour_ = nullptr;
    std::array<NumberControl*, 2> ends_{};
};

} // namespace

void changeDisplay(Document& document, Id node, const QString& title, const std::function<void(DisplaySettings&)>& edit,
                   Document::Gesture gesture) {
    const auto restyle = [&](Workspace& workspace) {
        DisplaySettings changed = workspace.displayOf(node);
        edit(changed);
        if (workspace.contains(node))
            workspace.setDisplay(node, changed);
    };
    document.change(title, restyle, gesture);
}

QIcon colourDot(QRgb colour) {
    QPixmap dot(32, 32);
    dot.fill(Qt::transparent);
    QPainter painter(&dot);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(QColor(128, 128, 128, 160), 2));
    painter.setBrush(QColor(colour));
    painter.drawEllipse(4, 4, 24, 24);
    painter.end();
    return dot;
}

QWidget* newDisplayBox(Document& document, LayerFeed& feed, ImageView& view) {
    return new DisplayBox(document, feed, view);
}

} // namespace gyxel
