#include "core/base/error.h"
#include "core/chain/editing.h"
#include "core/chain/folding.h"
#include "core/chain/layout.h"

#include <algorithm>

namespace gyxel {
namespace {

ChainStep stepFrom(const MacroStep& line, const Operator& op, const Arguments& macroArguments) {
    ChainStep step{.operatorId = op.id};
    Arguments given;
    for (const MacroSetting& setting : line.settings) {
        const auto* name = std::get_if<MacroName>(&setting.value);
        if (!name) {
            given[setting.name.text] = std::get<Argument>(setting.value);
        } else if (const auto value = macroArguments.find(name->text); value != macroArguments.end()) {
            given[setting.name.text] = value->second;
            step.raised[setting.name.text] = name->text;
        } else {
            given[setting.name.text] = name->text;
        }
    }
    step.arguments = op.complete(given);
    return step;
}

} // namespace

std::set<Id> unfold(Chain& chain, Id step, const Macro& macro, const Registry& registry) {
    const ChainStep call = chain.steps.at(step);
    Arguments arguments = call.arguments;
    for (const MacroParameter& parameter : macro.parameters)
        arguments.try_emplace(parameter.name.text, parameter.defaultValue);
    std::map<std::string, Id> variables;
    for (std::size_t port = 0; port < macro.inputs.size(); ++port)
        variables[macro.inputs[port].name.text] = port < call.inputs.size() ? call.inputs[port] : Id::None;

    std::vector<Id> steps;
    for (const MacroStep& line : macro.steps) {
        const OperatorPtr op = registry.get(line.operatorId.text);
        ChainStep added = stepFrom(line, *op, arguments);
        for (const MacroName& input : line.inputs)
            added.inputs.push_back(variables.at(input.text));
        added.inputs.resize(op->inputs.size());
        added.outputs.resize(op->outputs.size());
        for (std::size_t port = 0; port < line.results.size(); ++port) {
            if (const std::string& name = line.results[port].text; name != "_")
                variables[name] = added.outputs.at(port) = chain.add(Datum{.name = freeName(chain, name)});
        }
        steps.push_back(chain.add(std::move(added)));
    }

    // The outputs of the call live on, so that their wires and windows do.
    for (std::size_t port = 0; port < std::min(call.outputs.size(), macro.outputs.size()); ++port) {
        const Id kept = call.outputs[port];
        const Id made = variables.at(macro.outputs[port].text);
        if (kept == Id::None)
            continue;
        if (std::ranges::count(steps, chain.producerOf(made)) == 0) {
            steps.push_back(chain.add(ChainStep{.operatorId = "copy", .inputs = {made}, .outputs = {kept}}));
            continue;
        }
        for (const Id id : steps) {
            std::ranges::replace(chain.steps.at(id).inputs, made, kept);
            std::ranges::replace(chain.steps.at(id).outputs, made, kept);
        }
        chain.data.erase(made);
    }
    chain.steps.erase(step);

    std::set<Id> icons(steps.begin(), steps.end());
    for (const Id id : steps)
        icons.insert(chain.steps.at(id).outputs.begin(), chain.steps.at(id).outputs.end());
    icons.erase(Id::None);
    // Each step is placed among the icons that already have their place.
    Chain placed = chain;
    for (const Id id : icons) {
        placed.data.erase(id);
        placed.steps.erase(id);
    }
    for (const Id id : steps) {
        const ChainStep& added = placed.steps[id] = chain.steps.at(id);
        std::set<Id> outputs(added.outputs.begin(), added.outputs.end());
        outputs.erase(Id::None);
        for (const Id output : outputs)
            placed.data[output] = chain.data.at(output);
        placeStep(placed, id, outputs);
    }
    chain = std::move(placed);
    return icons;
}

} // namespace gyxel
