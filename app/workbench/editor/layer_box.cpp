#include "app/workbench/editor/layer_box.h"

#include "app/workbench/controls/number_control.h"
#include "app/workbench/theme/strings.h"
#include "core/base/text.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QPushButton>

#include <cmath>

namespace gyxel {
namespace {

class LayerBox : public QWidget {
    Q_DECLARE_TR_FUNCTIONS(LayerBox)

public:
    LayerBox(Document& document, LayerFeed& feed) : feed_(feed), form_(new QFormLayout(this)) {
        const LayerChoice& now = feed.choice();
        const auto listed = [&](QStringList titles, const std::vector<Id>& data) {
            for (const Id node : data)
                titles << document.titleOf(node);
            return titles;
        };
        const auto placeOf = [](const std::vector<Id>& data, Id node, int offset) {
            const auto found = std::ranges::find(data, node);
            return found == data.end() ? offset - 1 : static_cast<int>(found - data.begin()) + offset;
        };
        const std::vector<Id> images = feed.imagesAlike();
        addChoice(
            "numbers", tr("&Numbers from"), listed({tr("This image")}, images), placeOf(images, now.numbers, 1),
            [images](LayerChoice& choice, int index) { choice.numbers = index == 0 ? Id::None : images[index - 1]; });
        addChoice("style", tr("&Distances as"), {tr("Raw values and lengths"), tr("Raw values"), tr("Lengths")},
                  static_cast<int>(now.style),
                  [](LayerChoice& choice, int index) { choice.style = static_cast<NumberStyle>(index); });
        const std::vector<Id> overlays = feed.possibleOverlays();
        addChoice("overlay", tr("&Over it"), listed({tr("Automatic"), tr("Nothing")}, overlays),
                  now.overlay ? placeOf(overlays, *now.overlay, 2) : 0, [overlays](LayerChoice& choice, int index) {
                      choice.overlay =
                          index == 0 ? std::nullopt : std::optional(index == 1 ? Id::None : overlays[index - 2]);
                  });
        addPart(tr("Discs of a graph"), &GraphDrawing::Parts::discs);
        addPart(tr("Outlines of gyxels"), &GraphDrawing::Parts::outlines);
    }

private:
    void addChoice(const char* name, const QString& title, const QStringList& items, int current,
                   const std::function<void(LayerChoice&, int)>& apply) {
        auto* box = new QComboBox;
        box->setObjectName(name);
        box->addItems(items);
        box->setCurrentIndex(current);
        form_->addRow(title, box);
        connect(box, &QComboBox::currentIndexChanged, this, [this, apply](int index) {
            LayerChoice choice = feed_.choice();
            apply(choice, index);
            feed_.choose(choice);
        });
    }

    void addPart(const QString& title, bool GraphDrawing::Parts::* part) {
        auto* box = new QCheckBox(title);
        box->setChecked(feed_.choice().graphParts.*part);
        form_->addRow({}, box);
        connect(box, &QCheckBox::toggled, this, [this, part](bool on) {
            LayerChoice choice = feed_.choice();
            choice.graphParts.*part = on;
            feed_.choose(choice);
        });
    }

    LayerFeed& feed_;
    QFormLayout* form_;
};

/// The range that leaves out the darkest and the brightest three samples in a thousand.
std::pair<double, double> stretchedRange(const Picture& picture) {
    const cv::Mat& pixels = picture.levels[0];
    const int stride = 1 + static_cast<int>(std::sqrt(static_cast<double>(pixels.total()) / 65536));
    std::vector<double> samples;
    for (int y = 0; y < pixels.rows; y += stride) {
        for (int x = 0; x < pixels.cols; x += stride) {
            if (const double sample = sampleAt(pixels, {x, y}, x % pixels.channels()); std::isfinite(sample))
                samples.push_back(sample);
        }
    }
    std::ranges::sort(samples);
    const std::size_t left = samples.size() * 3 / 1000;
    if (samples.empty() || samples[left] == samples[samples.size() - 1 - left])
        return {picture.lowest, picture.highest};
    return {samples[left], samples[samples.size() - 1 - left]};
}

class DisplayBox : public QWidget {
    Q_DECLARE_TR_FUNCTIONS(DisplayBox)

public:
    DisplayBox(Document& document, Id node, ImageView& view)
        : document_(document), node_(node), picture_(view.layers().base) {
        auto* form = new QFormLayout(this);
        auto* palette = new QComboBox;
        palette->setObjectName("palette");
        palette->setEnabled(picture_->image.kind() != Kind::Colour);
        for (const NamedPalette& each : palettes())
            palette->addItem(each.title, toQt(each.id));
        palette->setCurrentIndex(palette->findData(toQt(display().palette)));
        connect(palette, &QComboBox::currentIndexChanged, this, [this, palette] {
            restyle(tr("Change palette"), [&](DisplaySettings& changed) {
                changed.palette = palette->currentData().toString().toStdString();
            });
        });
        form->addRow(tr("&Palette"), palette);
        form->addRow(tr("&Lowest"), ends_[0] = newEnd(&std::pair<double, double>::first));
        form->addRow(tr("&Highest"), ends_[1] = newEnd(&std::pair<double, double>::second));

        auto* buttons = new QHBoxLayout;
        for (const bool stretch : {true, false}) {
            auto* button = new QPushButton(stretch ? tr("&Stretch") : tr("&Reset"));
            button->setObjectName(stretch ? "stretch" : "reset");
            buttons->addWidget(button);
            connect(button, &QPushButton::clicked, this, [this, stretch] {
                restyle(tr("Change contrast"), [&](DisplaySettings& changed) {
                    changed.contrast = stretch ? std::optional(stretchedRange(*picture_)) : std::nullopt;
                });
            });
        }
        form->addRow({}, buttons);
        auto* scaleBar = new QCheckBox(tr("Scale &bar, if calibrated"));
        scaleBar->setChecked(view.hasScaleBar());
        connect(scaleBar, &QCheckBox::toggled, &view, &ImageView::setScaleBar);
        form->addRow({}, scaleBar);
        setMinimumWidth(320);
        showRange();
    }

private:
    DisplaySettings display() const { return document_.workspace().displayOf(node_); }

    NumberControl* newEnd(double std::pair<double, double>::* end) {
        auto* control = new NumberControl(parameters::real("contrast", 0).sliderOverInput());
        const auto [low, high] = Colouring(*picture_, {}).range();
        control->setInputRange(low, high, picture_->image.type() != SampleType::Float32);
        connect(control, &Control::released, this, [this] { document_.endGesture(); });
        connect(control, &Control::edited, this, [this, end](const Argument& value, bool dragging) {
            auto range = Colouring(*picture_, display()).range();
            range.*end = std::get<double>(value);
            restyle(tr("Change contrast"), [&](DisplaySettings& changed) { changed.contrast = range; }, dragging);
        });
        return control;
    }

    void restyle(const QString& title, const std::function<void(DisplaySettings&)>& edit, bool dragging = false) {
        document_.change(
            title,
            [&](Workspace& workspace) {
                DisplaySettings changed = display();
                edit(changed);
                workspace.setDisplay(node_, changed);
            },
            dragging ? Document::Gesture::Ongoing : Document::Gesture::Single);
        showRange();
    }

    void showRange() {
        const auto [low, high] = Colouring(*picture_, display()).range();
        ends_[0]->display(low, nullptr);
        ends_[1]->display(high, nullptr);
    }

    Document& document_;
    Id node_;
    PicturePtr picture_;
    std::array<NumberControl*, 2> ends_{};
};

} // namespace

QWidget* newLayerBox(Document& document, LayerFeed& feed) {
    return new LayerBox(document, feed);
}

QWidget* newDisplayBox(Document& document, Id node, ImageView& view) {
    return new DisplayBox(document, node, view);
}

} // namespace gyxel
