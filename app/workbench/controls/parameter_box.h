#pragma once

#include "core/operator/parameter.h"
#include "core/values/calibration.h"

#include <QWidget>

#include <set>

class QLabel;
class QToolButton;

namespace gyxel {

class Control;
class Note;

/// The controls for a list of parameters, made from their declarations. Each control bears its parameter's name as its
/// object name. A value that is not valid is explained in the box, and never leaves it. A parameter that has
/// no effect is hidden.
class ParameterBox : public QWidget {
    Q_OBJECT

public:
    /// Starts at the defaults.
    explicit ParameterBox(const std::vector<Parameter>& parameters, QWidget* parent = nullptr);

    /// Every parameter with its value.
    const Arguments& arguments() const { return arguments_; }
    /// Shows `arguments` without a signal. `readings` are the values that the operator found for itself.
    void setArguments(const Arguments& arguments, const Arguments& readings = {});
    /// Sizes in pixels then also show in this unit.
    void setCalibration(const Calibration& calibration, bool isVolume);
    /// The names of the channels of the input, for the parameters that pick one.
    void setChannels(const std::vector<std::string>& names);
    /// Gives each parameter a switch that exposes it as a parameter of a macro, and shows which are on.
    void setExposed(const std::set<std::string>& exposed);

signals:
    /// `dragging` while a gesture goes on, which `released` ends.
    void changed(const QString& parameter, bool dragging);
    void released();
    void exposeToggled(const QString& parameter, bool exposed);

private:
    struct Row {
        Parameter parameter;
        QLabel* label;
        Control* control;
        QToolButton* expose;
        /// Says that the value is automatic, and what it is in calibrated units.
        Note* hint;
    };

    void accept(const Parameter& parameter, const Argument& value, bool dragging);
    void refresh();
    QString calibratedText(const Parameter& parameter, const Argument& value) const;

    std::vector<Row> rows_;
    Arguments arguments_;
    Arguments readings_;
    Calibration calibration_;
    bool isVolume_ = false;
    bool offersExposing_ = false;
    Note* problem_;
};

} // namespace gyxel
