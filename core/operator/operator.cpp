#include "core/operator/operator.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <algorithm>

namespace gyxel {
namespace {

std::string listPorts(const std::vector<Port>& ports) {
    std::vector<std::string> names(ports.size());
    std::ranges::transform(ports, names.begin(), [](const Port& p) { return p.name + (p.isOptional ? "?" : ""); });
    return join(names, ", ");
}

} // namespace

const Parameter* Operator::findParameter(std::string_view name) const {
    const auto found = std::ranges::find(parameters, name, &Parameter::name);
    return found == parameters.end() ? nullptr : &*found;
}

const Parameter& Operator::parameter(std::string_view name) const {
    if (const Parameter* found = findParameter(name))
        return *found;
    std::vector<std::string> names(parameters.size());
    std::ranges::transform(parameters, names.begin(), &Parameter::name);
    std::string remedy = suggestion(name, names);
    if (remedy.empty())
        remedy = names.empty() ? "; it takes none" : "; it takes " + join(names, ", ");
    throw UsageError(id + " has no parameter '" + std::string(name) + "'" + remedy);
}

Arguments Operator::complete(const Arguments& given) const {
    Arguments all;
    for (const auto& [name, argument] : given)
        all[name] = parameter(name).check(argument);
    for (const Parameter& each : parameters) {
        const auto found = all.find(each.name);
        if (each.impliesCondition && found != all.end() && toText(found->second) != "auto") {
            const Condition& implied = *each.condition;
            all.try_emplace(implied.parameter, parameter(implied.parameter).check(implied.values.at(0)));
        }
    }
    for (const Parameter& each : parameters)
        all.try_emplace(each.name, each.defaultValue);
    return all;
}

std::string Operator::summary() const {
    const std::size_t end = std::min(help.find(". "), help.find(".\n"));
    return end == std::string::npos ? help : help.substr(0, end + 1);
}

std::string Operator::signature() const {
    std::vector<std::string> settings(parameters.size());
    std::ranges::transform(parameters, settings.begin(),
                           [](const Parameter& p) { return p.name + "=" + toText(p.defaultValue); });
    return id + "(" + listPorts(inputs) + (settings.empty() ? "" : "; " + join(settings, ", ")) + ") → " +
           listPorts(outputs);
}

} // namespace gyxel
