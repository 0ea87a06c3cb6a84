#include "core/macro/inference.h"

#include <algorithm>

namespace gyxel {

std::optional<PortType> commonPortType(PortType first, PortType second) {
    if (!canConnect(first, second))
        return std::nullopt;
    for (const PortType exact : {PortType::Table, PortType::Graph}) {
        if (first == exact || second == exact)
            return exact;
    }
    return first == second ? first : PortType::Image;
}

void narrowParameter(Parameter& raised, const Parameter& fed) {
    const auto numeric = [](const Parameter& p) {
        return p.type == ParameterType::Integer || p.type == ParameterType::Real;
    };
    raised.allowsAuto = raised.allowsAuto && fed.allowsAuto;
    if (numeric(raised) && numeric(fed)) {
        if (fed.type == ParameterType::Integer)
            raised.type = fed.type;
        if (fed.minimum)
            raised.minimum = std::max(*fed.minimum, raised.minimum.value_or(*fed.minimum));
        if (fed.maximum)
            raised.maximum = std::min(*fed.maximum, raised.maximum.value_or(*fed.maximum));
    } else if (raised.type == ParameterType::Choice && fed.type == ParameterType::Choice) {
        std::erase_if(raised.choices,
                      [&](const std::string& one) { return std::ranges::count(fed.choices, one) == 0; });
    }
    if (auto& slider = raised.sliderRange) {
        slider->first = std::max(slider->first, raised.minimum.value_or(slider->first));
        slider->second = std::min(slider->second, raised.maximum.value_or(slider->second));
        if (slider->first >= slider->second)
            slider.reset();
    }
    const bool sameCondition = raised.condition && fed.condition &&
                               raised.condition->parameter == fed.condition->parameter &&
                               raised.condition->values == fed.condition->values;
    if (!sameCondition) {
        raised.condition.reset();
        raised.impliesCondition = false;
    }
}

Parameter parameterLike(const Argument& defaultValue) {
    const ParameterType type = std::holds_alternative<bool>(defaultValue)          ? ParameterType::Boolean
                               : std::holds_alternative<std::string>(defaultValue) ? ParameterType::Text
                                                                                   : ParameterType::Real;
    return {.type = type, .defaultValue = defaultValue};
}

} // namespace gyxel
