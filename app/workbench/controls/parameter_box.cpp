#include "app/workbench/controls/parameter_box.h"

#include "app/workbench/controls/control.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/operator/registry.h"
#include "core/summary/quantity.h"

#include <QGridLayout>
#include <QToolButton>

#include <cmath>

namespace gyxel {
namespace {

QString labelOf(const Parameter& parameter) {
    const std::string unit(name(parameter.unit));
    return toQt(titleOf(parameter.name) + (unit.empty() ? "" : " (" + unit + ")"));
}

/// Three digits, but always the first decimal, which tells on which side of a whole grey value a level lies.
Argument roundedReading(const Argument& reading) {
    const auto* real = std::get_if<double>(&reading);
    if (!real)
        return reading;
    return std::abs(*real) >= 100 ? std::round(*real * 10) / 10 : parseReal(formatNumber(*real, 3)).value_or(*real);
}

} // namespace

ParameterBox::ParameterBox(const std::vector<Parameter>& parameters, QWidget* parent)
    : QWidget(parent), problem_(new Note({}, Tone::Bad, this)) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->setHorizontalSpacing(6);
    grid->setColumnStretch(1, 1);
    int line = 0;
    for (const Parameter& parameter : parameters) {
        const QString name = toQt(parameter.name);
        const Row row{parameter, new QLabel(labelOf(parameter), this), Control::create(parameter),
                      new QToolButton(this), new Note({}, Tone::Muted, this)};
        row.label->setBuddy(row.control);
        row.control->setObjectName(name);
        row.control->focusProxy()->setAccessibleName(row.label->text());
        row.control->focusProxy()->setAccessibleDescription(toQt(parameter.help));
        const QString tip =
            asPlainTip(toQt(parameter.help + "\n" + parameter.name + ": " + parameter.domainWithUnit()).trimmed());
        for (QWidget* widget : std::initializer_list<QWidget*>{row.label, row.control}) {
            widget->setToolTip(tip);
            widget->setWhatsThis(tip);
        }
        row.expose->setObjectName("expose_" + name);
        row.expose->setIcon(iconNamed("raise"));
        row.expose->setIconSize({12, 12});
        row.expose->setAutoRaise(true);
        row.expose->setCheckable(true);
        row.expose->setToolTip(tr("Offer this as a parameter of a macro made from this step"));
        row.expose->setAccessibleName(tr("Expose %1 as a parameter of the macro").arg(name));
        row.expose->hide();

        const bool wide = parameter.type == ParameterType::Grid || parameter.sliderRange || isLevel(parameter) ||
                          parameter.unit != ParameterUnit::None;
        row.label->setObjectName("label_" + name);
        row.hint->setObjectName("hint_" + name);
        row.hint->setWordWrap(false);
        row.hint->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
        grid->addWidget(row.expose, line, 2);
        if (parameter.type == ParameterType::Boolean) {
            grid->addWidget(row.control, line, 0, 1, 2);
        } else if (wide) {
            auto* head = new QHBoxLayout;
            head->addWidget(row.label);
            head->addWidget(row.hint, 1);
            grid->addLayout(head, line++, 0, 1, 2);
            grid->addWidget(row.control, line, 0, 1, 3);
        } else {
            grid->addWidget(row.label, line, 0);
            grid->addWidget(row.control, line, 1);
        }
        ++line;

        connect(row.control, &Control::edited, this,
                [this, parameter](const Argument& value, bool dragging) { accept(parameter, value, dragging); });
        connect(row.control, &Control::released, this, &ParameterBox::released);
        connect(row.expose, &QToolButton::clicked, this, [this, name](bool on) { emit exposeToggled(name, on); });
        arguments_[parameter.name] = parameter.defaultValue;
        rows_.push_back(row);
    }
    problem_->setObjectName("parameter_problem");
    problem_->hide();
    grid->addWidget(problem_, line, 0, 1, 3);
    grid->setRowStretch(line + 1, 1);
    refresh();
}

void ParameterBox::setArguments(const Arguments& arguments, const Arguments& readings) {
    for (const Row& row : rows_) {
        const auto given = arguments.find(row.parameter.name);
        arguments_[row.parameter.name] = given == arguments.end() ? row.parameter.defaultValue : given->second;
    }
    readings_ = readings;
    refresh();
}

void ParameterBox::setExposed(const std::set<std::string>& exposed) {
    offersExposing_ = true;
    for (const Row& row : rows_) {
        row.expose->setHidden(row.control->isHidden());
        row.expose->setChecked(exposed.contains(row.parameter.name));
    }
}

void ParameterBox::setCalibration(const Calibration& calibration, bool isVolume) {
    if (calibration == calibration_ && isVolume == isVolume_)
        return;
    calibration_ = calibration;
    isVolume_ = isVolume;
    refresh();
}

void ParameterBox::setChannels(const std::vector<std::string>& names) {
    QStringList channels;
    for (const std::string& name : names) {
        const bool isClear = !name.empty() && std::ranges::count(names, name) == 1;
        channels << (isClear ? toQt(name) : QString::number(channels.size() + 1));
    }
    for (const Row& row : rows_)
        row.control->offerChannels(channels);
}

QString ParameterBox::calibratedText(const Parameter& parameter, const Argument& value) const {
    const auto number = parseReal(toText(value));
    if (!number || !calibration_.hasScale())
        return {};
    if (parameter.unit == ParameterUnit::Pixels)
        return toQt(quantityText(*number * calibration_.pixelWidth, calibration_.unit));
    if (parameter.unit == ParameterUnit::Slices && calibration_.pixelDepth)
        return toQt(quantityText(*number * *calibration_.pixelDepth, calibration_.unit));
    if (parameter.unit != ParameterUnit::PixelCount)
        return {};
    const double pixel = calibration_.pixelSize().area() * (isVolume_ ? calibration_.voxelSize().z : 1);
    return toQt(quantityText(*number * pixel, calibration_.unit + (isVolume_ ? "³" : "²")));
}

void ParameterBox::accept(const Parameter& parameter, const Argument& value, bool dragging) {
    const Arguments before = arguments_;
    try {
        arguments_[parameter.name] = parameter.check(value);
    } catch (const Error& error) {
        problem_->say(asSentence(error.what()));
        return;
    }
    problem_->say({});
    readings_.erase(parameter.name);
    if (parameter.impliesCondition) {
        const std::string& switched = parameter.condition->parameter;
        const bool isAuto = toText(value) == "auto";
        if (!isAuto && !parameter.applies(arguments_))
            arguments_[switched] = parameter.condition->values.at(0);
        // Auto leads back from the manual method to the usual one.
        for (const Row& row : rows_) {
            if (isAuto && row.parameter.name == switched && toText(arguments_[switched]) == "manual")
                arguments_[switched] = row.parameter.defaultValue;
        }
    }
    // Choosing the manual method starts from the value that the automatic one found.
    for (const Row& row : rows_) {
        const Parameter& other = row.parameter;
        const bool wokenUp = other.impliesCondition && !other.applies(before) && other.applies(arguments_);
        if (const auto reading = readings_.find(other.name); wokenUp && reading != readings_.end())
            arguments_[other.name] = reading->second;
    }
    refresh();
    if (arguments_ != before)
        emit changed(toQt(parameter.name), dragging);
}

void ParameterBox::refresh() {
    for (const Row& row : rows_) {
        const Argument& value = arguments_.at(row.parameter.name);
        const bool applies = row.parameter.applies(arguments_);
        const auto reading = readings_.find(row.parameter.name);
        const bool showsReading = reading != readings_.end() && (!applies || toText(value) == "auto");
        const Argument shown = showsReading ? roundedReading(reading->second) : value;
        row.control->display(value, showsReading ? &shown : nullptr);
        const bool matters = applies || (row.parameter.impliesCondition && showsReading);
        row.control->setEnabled(matters);
        row.control->setVisible(matters);
        row.label->setVisible(matters && row.parameter.type != ParameterType::Boolean);
        row.expose->setVisible(matters && offersExposing_);
        QStringList hints{showsReading && row.parameter.unit != ParameterUnit::None ? tr("automatic") : QString(),
                          calibratedText(row.parameter, shown)};
        hints.removeAll(QString());
        row.hint->say(matters ? hints.join(", ") : QString());
    }
}

} // namespace gyxel
