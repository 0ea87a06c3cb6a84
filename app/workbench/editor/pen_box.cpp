#include "app/workbench/editor/pen_box.h"

#include "app/workbench/editor/tool_strip.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/number_fields.h"
#include "app/workbench/theme/strings.h"
#include "core/base/text.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QCheckBox>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QRegularExpression>
#include <QToolButton>

#include <cmath>

namespace gyxel {
namespace {

QHBoxLayout* newStrip(QWidget* owner) {
    auto* row = new QHBoxLayout(owner);
    row->setContentsMargins(8, 0, 8, 4);
    return row;
}

} // namespace

PenBox::PenBox(Document& document, ImageView& view, const LayerFeed& feed)
    : document_(document), view_(view), feed_(feed),
      action_(new QAction(iconNamed("pencil"), tr("Draw on the pixels"), this)), tools_(new QActionGroup(this)) {
    const std::array<std::tuple<const char*, QString, Qt::Key>, 8> tools{{{"pointer", tr("Point and pan"), Qt::Key_V},
                                                                          {"pencil", tr("Pencil"), Qt::Key_P},
                                                                          {"line", tr("Line"), Qt::Key_I},
                                                                          {"rectangle", tr("Rectangle"), Qt::Key_R},
                                                                          {"ellipse", tr("Ellipse"), Qt::Key_O},
                                                                          {"fill", tr("Fill"), Qt::Key_F},
                                                                          {"eraser", tr("Eraser"), Qt::Key_E},
                                                                          {"ruler", tr("Ruler"), Qt::Key_M}}};
    for (const auto& [name, title, key] : tools) {
        const auto tool = static_cast<Tool>(tools_->actions().size());
        QAction* action = tools_->addAction(iconNamed(name), title);
        action->setObjectName(name);
        action->setCheckable(true);
        action->setShortcut(key);
        connect(action, &QAction::triggered, this, [this, tool] { pick(tool); });
    }
    action_->setObjectName("draw");
    action_->setIconText(tr("Draw"));
    action_->setCheckable(true);
    connect(action_, &QAction::triggered, this, [this](bool on) { tools_->actions().at(on ? 1 : 0)->trigger(); });
    penOptions_ = makePenOptions();
    rulerOptions_ = makeRulerOptions();
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(penOptions_);
    column->addWidget(rulerOptions_);
    pick(Tool::Pointer);

    connect(&view, &ImageView::strokeBegun, this, [this](QPoint pixel) {
        document_.endGesture();
        points_.clear();
        node_ = feed_.subject();
        editsBefore_ = document_.chain().contains(node_) ? document_.chain().data.at(node_).edits.size() : 0;
        extend(pixel);
    });
    connect(&view, &ImageView::strokeMoved, this, &PenBox::extend);
    connect(&view, &ImageView::strokeEnded, this, [this] { document_.endGesture(); });
}

QWidget* PenBox::makePenOptions() {
    auto* strip = new QWidget;
    auto* rows = new QVBoxLayout;
    newStrip(strip)->addLayout(rows);
    auto* pens = new QHBoxLayout;
    auto* row = new QHBoxLayout;
    rows->setSpacing(3);
    rows->addLayout(pens);
    rows->addLayout(row);
    pens->setSpacing(2);
    for (QAction* pen : tools_->actions().mid(1, tools_->actions().size() - 2)) {
        auto* button = new QToolButton;
        button->setDefaultAction(pen);
        button->setFocusPolicy(Qt::TabFocus);
        pens->addWidget(button);
    }
    pens->addStretch();
    row->setSpacing(6);
    width_ = new WholeNumberField;
    width_->setObjectName("pen_width");
    width_->setRange(1, 255);
    width_->setValue(3);
    width_->setPrefix(tr("Width "));
    width_->setAccessibleName(tr("Pen width"));
    value_ = new NumberField;
    value_->setPrefix(tr("Value "));
    value_->setAccessibleName(tr("Pen value"));
    value_->setMaximum(255);
    value_->setValue(255);
    filled_ = new QCheckBox(tr("Filled"));
    filled_->setChecked(true);
    row->addWidget(width_);
    row->addWidget(value_);
    row->addWidget(filled_);
    row->addStretch();
    return strip;
}

QWidget* PenBox::makeRulerOptions() {
    auto* strip = new QWidget;
    QHBoxLayout* row = newStrip(strip);
    measured_ = new QLabel;
    measured_->setObjectName("measured");
    measured_->setTextFormat(Qt::PlainText);
    measured_->setMinimumWidth(1);
    knownLength_ = new QLineEdit;
    knownLength_->setObjectName("known_length");
    knownLength_->setPlaceholderText(tr("such as 10 µm"));
    knownLength_->setAccessibleName(tr("True length of the line, with its unit"));
    knownLength_->setMaximumWidth(120);
    auto* apply = new QPushButton(tr("Set scale"));
    row->addWidget(measured_, 1);
    row->addWidget(knownLength_);
    row->addWidget(apply);
    connect(apply, &QPushButton::clicked, this, &PenBox::calibrate);
    connect(knownLength_, &QLineEdit::returnPressed, this, &PenBox::calibrate);
    return strip;
}

QList<QAction*> PenBox::toolActions() const {
    return tools_->actions();
}

void PenBox::refresh() {
    const ValuePtr value = document_.valueOf(feed_.subject());
    const auto* image = as<Image>(value);
    const bool shows = feed_.subject() == feed_.base() || feed_.subject() == feed_.overlay();
    const bool drawable = image && shows && image->kind() != Kind::Distance;
    const QList<QAction*> actions = tools_->actions();
    for (QAction* pen : actions.mid(1, actions.size() - 2))
        pen->setEnabled(drawable);
    action_->setEnabled(drawable);
    actions.back()->setEnabled(view_.layers().base != nullptr);
    if (!drawable && action_->isChecked())
        pick(Tool::Pointer);
    if (!drawable)
        return;
    const SampleType type = image->type();
    const double most = type == SampleType::UInt8 ? 255 : type == SampleType::UInt16 ? 65535 : 1e9;
    value_->setDecimals(type == SampleType::Float32 ? 15 : 0);
    value_->setRange(most < 1e9 || image->kind() == Kind::Labels ? 0 : -most, most);
    value_->setVisible(image->kind() != Kind::Mask && tool_ != Tool::Eraser);
}

void PenBox::pick(Tool tool) {
    const bool another = std::exchange(tool_, tool) != tool;
    tools_->actions().at(static_cast<int>(tool))->setChecked(true);
    action_->setChecked(tool != Tool::Pointer && tool != Tool::Ruler);
    points_.clear();
    view_.setStroking(tool != Tool::Pointer);
    view_.setGuide(std::nullopt);
    penOptions_->setVisible(action_->isChecked());
    rulerOptions_->setVisible(tool == Tool::Ruler);
    width_->setEnabled(tool != Tool::Fill);
    filled_->setVisible(tool == Tool::Rectangle || tool == Tool::Ellipse);
    measured_->setText(tr("Drag along a known length."));
    if (another)
        refresh();
}

Edit PenBox::strokeEdit() const {
    constexpr std::array shapes{"", "pencil", "line", "rectangle", "ellipse", "fill", "pencil"};
    return {"draw",
            {{"shape", std::string(shapes.at(static_cast<std::size_t>(tool_)))},
             {"points", pointsText(points_)},
             {"value", tool_ == Tool::Eraser ? 0.0
                       : value_->isHidden()  ? 255.0
                                             : value_->value()},
             {"width", std::int64_t{width_->value()}},
             {"filled", filled_->isChecked() && !filled_->isHidden()},
             {"page", std::int64_t{view_.layers().page + 1}}}};
}

void PenBox::extend(QPoint pixel) {
    if (tool_ == Tool::Pointer || (tool_ == Tool::Fill && !points_.isEmpty()) || !document_.chain().contains(node_) ||
        node_ != feed_.subject())
        return;
    if (tool_ != Tool::Pencil && tool_ != Tool::Eraser && points_.size() > 1)
        points_.pop_back();
    points_.push_back(pixel);
    if (tool_ == Tool::Ruler)
        return measure();
    const auto draw = [this](Chain& chain) {
        std::vector<Edit>& edits = chain.data.at(node_).edits;
        edits.resize(std::min(edits.size(), editsBefore_));
        edits.push_back(strokeEdit());
    };
    document_.change(tools_->checkedAction()->text(), draw, Document::Gesture::Ongoing);
}

void PenBox::measure() {
    const QLineF line(points_.front(), points_.back());
    const PicturePtr& base = view_.layers().base;
    const Calibration scale = base ? base->image.calibration() : Calibration();
    view_.setGuide(line);
    QString text = tr("%1 px at %2°").arg(toQt(formatNumber(line.length(), 5))).arg(line.angle(), 0, 'f', 1);
    if (scale.hasScale())
        text.prepend(toQt(formatNumber(std::hypot(line.dx() * scale.pixelWidth, line.dy() * scale.pixelHeight), 5) +
                          " " + scale.unit + ", "));
    measured_->setText(text);
}

void PenBox::calibrate() {
    static const QRegularExpression form(R"(^\s*([\d.,]+(?:e-?\d+)?)\s*([^\d\s.,].*?)\s*$)");
    const auto parts = form.match(knownLength_->text());
    const double length = typedNumber(parts.captured(1)).value_or(0);
    const double pixels = points_.isEmpty() ? 0 : QLineF(points_.front(), points_.back()).length();
    if (length <= 0 || pixels == 0 || !document_.chain().contains(node_)) {
        document_.announce(
            tr("To set the scale, drag along something of known length, then type that length with its unit, "
               "such as 10 µm."),
            Announcement::Severity::Note);
        return;
    }
    const Edit edit{"calibrate",
                    {{"pixel_width", length / pixels},
                     {"pixel_height", length / pixels},
                     {"unit", parts.captured(2).toStdString()}}};
    // The scale belongs to the picture that the chain starts from, so that every result has it.
    std::vector<Id> line = document_.chain().ancestors(node_);
    std::erase_if(line, [&](Id ancestor) {
        const auto* image = as<Image>(document_.valueOf(ancestor));
        return !image || image->size() != view_.layers().size();
    });
    document_.change(tr("Set scale"),
                     [&](Chain& chain) { chain.data.at(line.empty() ? node_ : line.back()).edits.push_back(edit); });
}

} // namespace gyxel
