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
    /// Offers these to pick from, if the parameter names a channel.
    virtual void offerChannels(const QStringList& /*channels*/) {}

signals:
    /// `dragging` while a gesture goes on, which `released` ends.
    void edited(const gyxel::Argument& value, bool dragging);
    void released();
};

/// Whether the parameter is compared with the values of an image, so that its slider may get their histogram.
inline bool isLevel(const Parameter& parameter) {
    return parameter.sliderFollowsInput ||
           (parameter.name == "level" && parameter.type == ParameterType::Real && parameter.allowsAuto);
}

} // namespace gyxel
