#include "core/operator/ignored_parameters.h"

#include "core/base/text.h"

#include <algorithm>

namespace gyxel {

std::vector<std::string> warningsOfIgnoredParameters(const Operator& op, const std::vector<Arguments>& calls) {
    std::vector<std::string> warnings;
    for (const Parameter& parameter : op.parameters) {
        const auto isChanged = [&](const Arguments& call) { return call.at(parameter.name) != parameter.defaultValue; };
        const auto applies = [&](const Arguments& call) { return parameter.applies(call); };
        if (std::ranges::none_of(calls, applies) && std::ranges::any_of(calls, isChanged))
            warnings.push_back("The parameter '" + parameter.name + "' is ignored, since it counts only with " +
                               parameter.condition->parameter + "=" + join(parameter.condition->values, " or ") +
                               ". Give that too, or leave '" + parameter.name + "' out.");
    }
    return warnings;
}

} // namespace gyxel
