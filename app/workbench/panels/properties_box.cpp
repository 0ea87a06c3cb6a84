#include "app/workbench/panels/properties_box.h"

#include "app/workbench/controls/parameter_dialog.h"
#include "app/workbench/display/diagnostics_text.h"
#include "app/workbench/display/thumbnail.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"
#include "core/base/text.h"

#include <QBoxLayout>
#include <QPushButton>

namespace gyxel {
namespace {

QString scaleText(const Calibration& scale) {
    const std::string height = scale.pixelHeight == scale.pixelWidth ? "" : " × " + formatNumber(scale.pixelHeight, 5);
    return toQt(formatNumber(scale.pixelWidth, 5) + height + " " + scale.unit);
}

/// The height of a square pixel is left automatic, so that it stays square when the user changes its width.
Arguments argumentsOf(const Calibration& scale) {
    Arguments arguments{{"pixel_width", scale.pixelWidth}, {"unit", scale.unit}};
    if (scale.pixelHeight != scale.pixelWidth)
        arguments["pixel_height"] = scale.pixelHeight;
    return arguments;
}

void setScale(Document& document, Id node, const Arguments& scale) {
    document.change(PropertiesBox::tr("Set scale"), [&](Chain& chain) {
        if (chain.contains(node))
            chain.data.at(node).edits.emplace_back("calibrate", scale);
    });
}

} // namespace

PropertiesBox::PropertiesBox(Document& document, Id node)
    : document_(document), node_(node), title_(newHeading({}, 1.15)), facts_(new FactList),
      warnings_(new Note({}, Tone::Warning)), notes_(new Note), scale_(new QPushButton(tr("Set scale…"))),
      offer_(new QPushButton(tr("Use its print resolution"))), revert_(new QPushButton(tr("Remove edits"))) {
    facts_->setObjectName("facts");
    scale_->setObjectName("set_scale");
    offer_->setObjectName("use_resolution");
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(scale_);
    buttons->addWidget(revert_);
    buttons->addStretch();
    auto* column = new QVBoxLayout(this);
    column->addWidget(title_);
    column->addWidget(facts_);
    column->addWidget(warnings_);
    column->addWidget(notes_);
    column->addLayout(buttons);
    column->addWidget(offer_, 0, Qt::AlignLeft);

    connect(scale_, &QPushButton::clicked, this, [this] { askScale(document_, node_, window()); });
    connect(offer_, &QPushButton::clicked, this, [this] {
        setScale(document_, node_, argumentsOf(*document_.chain().data.at(node_).source->printResolution()));
    });
    connect(revert_, &QPushButton::clicked, this, [this] {
        document_.change(tr("Remove edits"), [this](Chain& chain) {
            DataNode& edited = chain.data.at(node_);
            edited.edits.resize(edited.source || chain.producerOf(node_) != Id::None ? 0 : 1);
        });
    });
    document.listen<ChainChanged>(this, [this](const ChainChanged&) { showNode(); });
    document.listen<DataChanged>(this, [this](const DataChanged& message) {
        if (message.node == node_)
            showNode();
    });
    showNode();
}

void PropertiesBox::showNode() {
    const auto found = document_.chain().data.find(node_);
    if (found == document_.chain().data.end())
        return;
    const DataNode& node = found->second;
    const ValuePtr value = document_.valueOf(node_);
    const auto* image = as<Image>(value);
    FactList::Facts facts{{QString(), value ? captionOf(*value) : tr("No value yet")}};
    const auto addRow = [&](const QString& title, const QString& fact) { facts.emplace_back(title, fact); };
    const Axes axes = axesOf(value);
    const Calibration scale = firstCalibration({value});
    if (image)
        addRow(tr("Samples"), toQt(name(image->type())));
    if (image || scale.hasScale())
        addRow(tr("Pixel"), scale.hasScale() ? scaleText(scale) : tr("no scale"));
    if (!axes.channels.empty())
        addRow(tr("Channels"), toQt(join(axes.channels, ", ")));
    if (axes.slices > 1)
        addRow(tr("Slices"), QString::number(axes.slices));
    if (scale.pixelDepth)
        addRow(tr("Pixel depth"), toQt(formatNumber(*scale.pixelDepth, 5) + " " + scale.unit));
    if (axes.frames > 1)
        addRow(tr("Frames"), QString::number(axes.frames));
    if (scale.frameInterval)
        addRow(tr("Frame interval"), tr("%1 s").arg(toQt(formatNumber(*scale.frameInterval, 5))));
    if (image && image->rule()) {
        addRow(tr("Metric"), toQt(image->rule()->metric.text()));
        addRow(tr("Border"), toQt(name(image->rule()->border)));
    }
    if (node.source && !node.source->file().empty())
        addRow(tr("File"), fontMetrics().elidedText(toQt(node.source->file()), Qt::ElideMiddle, 140));
    const bool offers = image && node.source && node.source->printResolution() && !scale.hasScale();
    if (offers)
        addRow(tr("Prints at"), tr("%1 per pixel").arg(scaleText(*node.source->printResolution())));
    const bool fromNothing = !node.source && document_.chain().producerOf(node_) == Id::None;
    const std::size_t edits = node.edits.size() - (fromNothing && !node.edits.empty() ? 1 : 0);
    if (edits > 0)
        addRow(tr("Edits"), QString::number(edits));
    title_->setText(toQt(node.name));
    facts_->setFacts(facts);
    const DataStatus status = document_.evaluator().dataStatus(node_);
    const bool failed = !status.error.empty();
    warnings_->say(failed ? asSentence(status.error) : warningText(status.warnings),
                   failed ? Tone::Bad : Tone::Warning);
    notes_->say(node.source ? toQt(join(node.source->notes(), "\n")) : QString());
    scale_->setVisible(image && !image->rule());
    offer_->setVisible(offers);
    revert_->setVisible(edits > 0);
}

void askScale(Document& document, Id node, QWidget* parent) {
    const ValuePtr image = document.valueOf(node);
    const Calibration now = firstCalibration({image});
    std::vector<Parameter> fields = document.registry().get("calibrate")->parameters;
    std::erase_if(fields, [axes = axesOf(image)](const Parameter& field) {
        return field.name == "pixel_size" || (field.name == "pixel_depth" && axes.slices == 1) ||
               (field.name == "frame_interval" && axes.frames == 1);
    });
    for (Parameter& field : fields) {
        field.condition.reset();
        field.impliesCondition = false;
    }
    auto scale =
        askParameters(parent, PropertiesBox::tr("Set scale"),
                      PropertiesBox::tr("The size of one pixel. Measures made from this image come in its unit."),
                      fields, now.hasScale() ? argumentsOf(now) : Arguments());
    if (!scale)
        return;
    // `calibrate` would take a width of 1 for one that was not given.
    if (now.hasScale() || (scale->contains("pixel_depth") && toText(scale->at("pixel_depth")) != "auto"))
        (*scale)["pixel_size"] = std::string("set");
    setScale(document, node, *scale);
}

} // namespace gyxel
