#include "app/workbench/builder/wizard/parameter_draft.h"

#include "app/workbench/theme/number_fields.h"
#include "app/workbench/theme/strings.h"
#include "core/base/error.h"
#include "core/base/text.h"

#include <QStringList>

#include <algorithm>

namespace gyxel {
namespace {

std::vector<std::string> filledLines(const QString& text) {
    std::vector<std::string> lines;
    for (const QString& line : text.split('\n')) {
        if (!line.trimmed().isEmpty())
            lines.push_back(line.trimmed().toStdString());
    }
    return lines;
}

std::optional<double> typedLimit(const QString& text, const std::string& name) {
    const std::string typed = text.trimmed().toStdString();
    const auto number = typedNumber(text);
    if (!number && !typed.empty())
        throw UsageError("the limit '" + typed + "' of '" + name +
                         "' is not a number; write it as 2.5, or leave it empty");
    return number;
}

} // namespace

QStringList ParameterDraft::listedValues() const {
    if (type == ParameterType::Boolean)
        return {"true", "false"};
    QStringList values;
    for (const std::string& choice : filledLines(type == ParameterType::Choice ? choices : QString()))
        values << toQt(choice);
    return values;
}

void ParameterDraft::retype(ParameterType newType, bool slider) {
    const bool wasNumber = isNumber();
    type = newType;
    isSlider = slider;
    if (type == ParameterType::Choice && choices.isEmpty())
        choices = "first\nsecond";
    if (isSlider && minimum.isEmpty())
        minimum = "0";
    if (isSlider && maximum.isEmpty())
        maximum = "100";
    if (!isNumber())
        defaultValue = listedValues().value(0);
    else if (!wasNumber)
        defaultValue = minimum.isEmpty() ? "1" : minimum;
}

std::vector<ParameterDraft> draftsOf(const std::vector<Parameter>& parameters) {
    const auto keyOf = [&](const std::string& name) {
        return static_cast<int>(std::ranges::find(parameters, name, &Parameter::name) - parameters.begin()) + 1;
    };
    const auto limitText = [](std::optional<double> limit) { return limit ? toQt(formatNumber(*limit)) : QString(); };
    std::vector<ParameterDraft> drafts(parameters.size());
    std::ranges::transform(parameters, drafts.begin(), [&](const Parameter& parameter) {
        const auto& rule = parameter.condition;
        return ParameterDraft{.key = keyOf(parameter.name),
                              .name = toQt(parameter.name),
                              .type = parameter.type,
                              .isSlider = parameter.sliderRange.has_value(),
                              .defaultValue = toQt(toText(parameter.defaultValue)),
                              .minimum = limitText(parameter.minimum),
                              .maximum = limitText(parameter.maximum),
                              .choices = toQt(join(parameter.choices, "\n")),
                              .help = toQt(parameter.help),
                              .ruleKey = rule ? keyOf(rule->parameter) : 0,
                              .ruleValues = rule ? toQt(join(rule->values, "\n")) : QString()};
    });
    return drafts;
}

std::vector<Parameter> parametersOf(const std::vector<ParameterDraft>& drafts) {
    std::vector<Parameter> parameters;
    for (const ParameterDraft& draft : drafts) {
        Parameter& parameter =
            parameters.emplace_back(Parameter{draft.name.trimmed().toStdString(), draft.type,
                                              draft.defaultValue.toStdString(), draft.help.toStdString()});
        if (draft.type == ParameterType::Choice)
            parameter.choices = filledLines(draft.choices);
        if (draft.isNumber()) {
            if (typedNumber(draft.defaultValue))
                parameter.defaultValue = QString(draft.defaultValue).replace(',', '.').toStdString();
            parameter.minimum = typedLimit(draft.minimum, parameter.name);
            parameter.maximum = typedLimit(draft.maximum, parameter.name);
        }
        if (draft.isSlider)
            parameter.sliderRange = {parameter.minimum.value_or(0), parameter.maximum.value_or(0)};
        if (const auto other = std::ranges::find(drafts, draft.ruleKey, &ParameterDraft::key); other != drafts.end())
            parameter.condition = Condition{other->name.trimmed().toStdString(), filledLines(draft.ruleValues)};
    }
    return parameters;
}

} // namespace gyxel
