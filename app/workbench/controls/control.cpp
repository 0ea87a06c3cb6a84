#include "app/workbench/controls/control.h"

#include "app/workbench/controls/grid_control.h"
#include "app/workbench/controls/number_control.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/theme/usual_metrics.h"
#include "core/operator/registry.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>

namespace gyxel {
namespace {

/// A control that is one ordinary widget.
template <class Widget>
class PlainControl : public Control {
protected:
    PlainControl() : widget_(new Widget) {
        auto* row = new QHBoxLayout(this);
        row->setContentsMargins({});
        row->addWidget(widget_);
        setFocusProxy(widget_);
    }

    Widget* widget_;
};

class FlagControl : public PlainControl<QCheckBox> {
public:
    explicit FlagControl(const Parameter& parameter) {
        widget_->setText(toQt(titleOf(parameter.name)));
        connect(widget_, &QCheckBox::clicked, this, [this](bool on) { emit edited(on, false); });
    }

    void display(const Argument& value, const Argument* /*reading*/) override {
        widget_->setChecked(toText(value) == "true");
    }
};

bool namesChannel(const Parameter& parameter) {
    return parameter.type == ParameterType::Text &&
           (parameter.name == "channel" || parameter.name.ends_with("_channel"));
}

/// A list of choices. A metric or a channel can be typed too.
class ChoiceControl : public PlainControl<QComboBox> {
public:
    explicit ChoiceControl(const Parameter& parameter) : isChannel_(namesChannel(parameter)) {
        if (parameter.allowsAuto)
            widget_->addItem("auto");
        const bool isMetric = parameter.type == ParameterType::Metric;
        if (isMetric) {
            for (const UsualMetric& metric : usualMetrics)
                widget_->addItem(metric.text);
        }
        for (const std::string& choice : parameter.choices)
            widget_->addItem(toQt(choice));
        widget_->setEditable(isMetric || isChannel_);
        widget_->setInsertPolicy(QComboBox::NoInsert);
        widget_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        const auto commit = [this] { emit edited(widget_->currentText().toStdString(), false); };
        connect(widget_, &QComboBox::activated, this, commit);
        if (widget_->isEditable()) {
            widget_->setCompleter(nullptr);
            connect(widget_->lineEdit(), &QLineEdit::editingFinished, this, commit);
        }
    }

    void display(const Argument& value, const Argument* /*reading*/) override {
        if (widget_->isEditable() && widget_->lineEdit()->hasFocus() && shown_ == value)
            return;
        shown_ = value;
        widget_->setCurrentIndex(widget_->findText(toQt(toText(value))));
        widget_->setEditText(toQt(toText(value)));
    }

    void offerChannels(const QStringList& channels) override {
        if (!isChannel_ || std::exchange(channels_, channels) == channels)
            return;
        const QString text = widget_->currentText();
        widget_->clear();
        widget_->addItems(channels);
        widget_->setCurrentIndex(widget_->findText(text));
        widget_->setEditText(text);
    }

private:
    bool isChannel_;
    QStringList channels_;
    Argument shown_;
};

class TextControl : public PlainControl<QLineEdit> {
public:
    TextControl() {
        connect(widget_, &QLineEdit::editingFinished, this, [this] {
            if (widget_->isModified()) {
                widget_->setModified(false);
                emit edited(widget_->text().toStdString(), false);
            }
        });
    }

    void display(const Argument& value, const Argument* /*reading*/) override {
        if (!widget_->isModified())
            widget_->setText(toQt(toText(value)));
    }
};

} // namespace

Control* Control::create(const Parameter& parameter) {
    switch (parameter.type) {
    case ParameterType::Integer:
    case ParameterType::Real:
        return new NumberControl(parameter);
    case ParameterType::Boolean:
        return new FlagControl(parameter);
    case ParameterType::Choice:
    case ParameterType::Metric:
        return new ChoiceControl(parameter);
    case ParameterType::Grid:
        return new GridControl(parameter);
    case ParameterType::Text:
        break;
    }
    if (namesChannel(parameter))
        return new ChoiceControl(parameter);
    return new TextControl;
}

} // namespace gyxel
