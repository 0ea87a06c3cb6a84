#pragma once

#include "core/operator/parameter.h"

#include <QString>

namespace gyxel {

/// A parameter as it is being typed, when it need not make sense yet.
struct ParameterDraft {
    /// Conditions refer to this key, so that they survive a change of name.
    int key = 0;
    QString name;
    ParameterType type = ParameterType::Integer;
    bool isSlider = false;
    QString defaultValue;
    QString minimum;
    QString maximum;
    /// One on each line.
    QString choices;
    QString help;
    /// The key of the parameter that it depends on, or 0; and the values of that one, one on each line.
    int ruleKey = 0;
    QString ruleValues;

    bool isNumber() const { return type == ParameterType::Integer || type == ParameterType::Real; }
    /// The values that a choice or a check box can have.
    QStringList listedValues() const;
    /// Changes the type, and resets the fields that do not suit it.
    void retype(ParameterType newType, bool slider);
};

std::vector<ParameterDraft> draftsOf(const std::vector<Parameter>& parameters);
/// Throws a `UsageError` if a limit is not a number. The result is otherwise unchecked.
std::vector<Parameter> parametersOf(const std::vector<ParameterDraft>& drafts);

} // namespace gyxel
