#pragma once

#include "core/operator/parameter.h"

#include <QWidget>

namespace gyxel {

/// The widget that sets one parameter.
class Control : public QWidget {
    Q_OBJECT

public:
    /// The control that suits the parameter's type.
    static Control* create(const Parameter& parameter);

    /// Shows `value` without a signal. `reading` is what the operator found where `value` is `auto`; it may be null.
    virtual void display(const Argument& value, const Argument* reading) = 0;
    /// Tells a slider that follows the input which values that holds, and whether they are whole.
    virtual void setInputRange(double /*low*/, double /*high*/, bool /*whole*/) {}

signals:
    /// `dragging` while a gesture goes on, which `released` ends.
    void edited(const gyxel::Argument& value, bool dragging);
    void released();
};

} // namespace gyxel
