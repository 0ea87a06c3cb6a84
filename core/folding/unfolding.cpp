#include "core/chain/editing.h"
#include "core/folding/folding.h"
#include "core/macro/macro_run.h"

#include <algorithm>

namespace gyxel {
namespace {

std::map<std::string, Comments> commentsFor(const Macro& macro, std::size_t line) {
    std::map<std::string, Comments> comments{{"step", macro.steps[line].comments}};
    if (line == 0) {
        comments["help"].beside = macro.help;
        comments["version"] = macro.versionComments;
        comments["end"].above = macro.closingComments;
        comments["output"] = macro.outputComments;
        for (std::size_t port = 0; port < macro.inputs.size(); ++port)
            comments["input " + std::to_string(port)] = macro.inputs[port].comments;
        for (const MacroParameter& parameter : macro.parameters)
            comments["param " + parameter.name.text] = parameter.comments;
    }
    std::erase_if(comments, [](const auto& entry) { return entry.second == Comments(); });
    return comments;
}

ChainStep stepFrom(const MacroProgram& program, std::size_t line, const Arguments& macroArguments) {
    const Operator& op = *program.steps[line].op;
    ChainStep step{.operatorId = op.id, .arguments = op.complete(stepArguments(program, line, macroArguments))};
    for (const MacroSetting& setting : program.macro.steps[line].settings) {
        const auto* name = std::get_if<MacroName>(&setting.value);
        if (name && macroArguments.contains(name->text))
            step.exposed[setting.name.text] = name->text;
    }
    step.comments = commentsFor(program.macro, line);
    step.inputs.resize(op.inputs.size());
    step.outputs.resize(op.outputs.size());
    return step;
}

} // namespace

std::set<Id> unfold(Chain& chain, Id step, const MacroProgram& program) {
    const ChainStep call = chain.steps.at(step);
    const Arguments arguments = program.declaration.complete(call.arguments);
    std::vector<Id> variables = call.inputs;
    variables.resize(program.macro.inputs.size());
    variables.resize(program.slotCount);

    std::vector<Id> steps;
    for (std::size_t line = 0; line < program.steps.size(); ++line) {
        const ProgramStep& wiring = program.steps[line];
        ChainStep added = stepFrom(program, line, arguments);
        added.manual = call.manual;
        for (std::size_t port = 0; port < wiring.inputs.size(); ++port)
            added.inputs.at(port) = wiring.inputs[port] ? variables.at(*wiring.inputs[port]) : Id::None;
        for (std::size_t port = 0; port < program.macro.steps[line].results.size(); ++port) {
            if (const std::string& name = program.macro.steps[line].results[port].text; name != "_") {
                added.outputs.at(port) = chain.add(DataNode{.name = freeName(chain, name)});
                variables.at(wiring.results.at(port)) = added.outputs[port];
            }
        }
        steps.push_back(chain.add(std::move(added)));
    }

    chain.steps.erase(step);

    // The outputs of the call are kept, and with them their wires and windows.
    for (std::size_t port = 0; port < std::min(call.outputs.size(), program.outputs.size()); ++port) {
        const Id kept = call.outputs[port];
        const Id made = variables.at(program.outputs[port]);
        if (kept == Id::None)
            continue;
        // Strokes on a result must not reach the lines of the macro, so such a result gets a copy.
        if (std::ranges::count(steps, chain.producerOf(made)) == 0 || std::ranges::count(call.outputs, made) > 0 ||
            (!chain.data.at(kept).edits.empty() &&
             (chain.downstream({made}).size() > 1 || std::ranges::count(program.outputs, program.outputs[port]) > 1))) {
            steps.push_back(chain.add(ChainStep{.operatorId = "copy", .inputs = {made}, .outputs = {kept}}));
            continue;
        }
        for (const Id id : steps) {
            std::ranges::replace(chain.steps.at(id).inputs, made, kept);
            std::ranges::replace(chain.steps.at(id).outputs, made, kept);
        }
        std::ranges::replace(variables, made, kept);
        chain.data.erase(made);
    }

    std::set<Id> nodes(steps.begin(), steps.end());
    for (const Id id : steps)
        nodes.merge(chain.outputsOf(id));
    return nodes;
}

} // namespace gyxel
