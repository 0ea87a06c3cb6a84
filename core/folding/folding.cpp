#include "core/folding/folding.h"

#include "core/base/error.h"
#include "core/base/free_name.h"
#include "core/base/text.h"
#include "core/chain/editing.h"

#include <algorithm>

namespace gyxel {
namespace {

class MacroComposer {
public:
    MacroComposer(const Chain& chain, const std::set<Id>& part, const std::set<Id>& outputs, const Registry& registry)
        : chain_(chain), registry_(registry) {
        for (const Id id : outputs)
            variable_[id] = claim(identifierFrom(chain.data.at(id).name, "result"));
        for (const Id id : part) {
            if (!chain.data.contains(id) || chain.producerOf(id) != Id::None)
                continue;
            writeEdits(id, chain.data.at(id).source ? std::vector{addInput(id, "image")} : std::vector<MacroName>());
        }
        for (const Id id : chain.order()) {
            if (part.contains(id))
                writeStep(chain.steps.at(id));
        }
        for (const Id id : outputs) {
            folded.macro.outputs.push_back(variable_.at(id));
            folded.outputs.push_back(id);
        }
        restoreComments();
    }

    Folded folded;

private:
    void restoreComments() {
        Macro& macro = folded.macro;
        macro.help = comments_["help"].beside;
        macro.versionComments = comments_["version"];
        macro.closingComments = comments_["end"].above;
        macro.outputComments = comments_["output"];
        for (std::size_t port = 0; port < macro.inputs.size(); ++port)
            macro.inputs[port].comments = comments_["input " + std::to_string(port)];
        for (MacroParameter& parameter : macro.parameters)
            parameter.comments = comments_["param " + parameter.name.text];
    }

    MacroName claim(const std::string& wanted) {
        const auto isTaken = [&](const std::string& name) { return taken_.contains(name); };
        return {*taken_.insert(firstFreeName(wanted, "_", isTaken)).first};
    }

    MacroName addInput(Id node, const std::string& fallback) {
        // A source has the name of one file, which would mislead in a macro that is meant for many.
        const bool isResult = chain_.producerOf(node) != Id::None;
        MacroName name = claim(isResult ? identifierFrom(chain_.data.at(node).name, fallback) : fallback);
        folded.macro.inputs.push_back({name});
        folded.inputs.push_back(node);
        return name;
    }

    MacroName resultName(Id node) {
        if (!variable_.contains(node))
            variable_[node] = claim(identifierFrom(chain_.data.at(node).name, "result"));
        return variable_[node];
    }

    MacroName draftName(Id node) { return claim(resultName(node).text + "_draft"); }

    MacroName expose(const std::string& name, const Argument& value) {
        for (const auto& [wanted, parameter] : exposed_) {
            if (wanted == name && parameter.defaultValue == value)
                return parameter.name;
        }
        const MacroParameter parameter{claim(identifierFrom(name, "setting")), value};
        exposed_.emplace_back(name, parameter);
        folded.macro.parameters.push_back(parameter);
        return parameter.name;
    }

    MacroStep lineFor(const Operator& op, const Arguments& given, const std::map<std::string, std::string>& exposed) {
        MacroStep line{.operatorId = {op.id}};
        const Arguments arguments = op.complete(given);
        for (const Parameter& parameter : op.parameters) {
            const Argument& value = arguments.at(parameter.name);
            if (const auto offered = exposed.find(parameter.name); offered != exposed.end())
                line.settings.push_back({{parameter.name}, expose(offered->second, value)});
            else
                line.settings.push_back({{parameter.name}, value});
        }
        return line;
    }

    void writeEdits(Id node, std::vector<MacroName> before) {
        const std::vector<Edit>& edits = chain_.data.at(node).edits;
        for (const Edit& edit : edits) {
            MacroStep line = lineFor(*registry_.get(edit.operatorId()), edit.arguments(), {});
            line.inputs = before;
            before = line.results = {&edit == &edits.back() ? resultName(node) : draftName(node)};
            folded.macro.steps.push_back(std::move(line));
        }
    }

    void writeStep(const ChainStep& step) {
        const OperatorPtr op = registry_.get(step.operatorId);
        MacroStep line = lineFor(*op, step.arguments, step.exposed);
        comments_.insert(step.comments.begin(), step.comments.end());
        if (const auto own = step.comments.find("step"); own != step.comments.end())
            line.comments = own->second;
        for (std::size_t port = 0; port < std::min(step.inputs.size(), op->inputs.size()); ++port) {
            const Id input = step.inputs[port];
            if (input == Id::None)
                continue;
            line.inputs.resize(port, {"_"});
            if (!variable_.contains(input))
                variable_[input] = addInput(input, op->inputs[port].name);
            line.inputs.push_back(variable_[input]);
        }
        const std::size_t ports = std::min(step.outputs.size(), op->outputs.size());
        for (std::size_t port = 0; port < ports; ++port) {
            const Id output = step.outputs[port];
            if (output == Id::None)
                line.results.push_back({"_"});
            else
                line.results.push_back(chain_.data.at(output).edits.empty() ? resultName(output) : draftName(output));
        }
        folded.macro.steps.push_back(line);
        for (std::size_t port = 0; port < ports; ++port) {
            if (step.outputs[port] != Id::None)
                writeEdits(step.outputs[port], {line.results[port]});
        }
    }

    const Chain& chain_;
    const Registry& registry_;
    std::map<Id, MacroName> variable_;
    std::map<std::string, Comments> comments_;
    std::vector<std::pair<std::string, MacroParameter>> exposed_;
    std::set<std::string> taken_{"gyxel", "input", "output", "param", "true", "false", "auto", "_"};
};

} // namespace

std::string identifierFrom(std::string_view name, const std::string& fallback) {
    std::string word;
    for (const char c : lowerCase(name)) {
        if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9'))
            word += c;
        else if (!word.empty() && word.back() != '_')
            word += '_';
    }
    if (word.ends_with('_'))
        word.pop_back();
    return isIdentifier(word) ? word : fallback;
}

std::set<Id> partOf(const Chain& chain, const std::set<Id>& chosen, const Registry& registry) {
    std::set<Id> part;
    std::set<Id> unwired;
    for (const auto& [id, step] : chain.steps) {
        if (const OperatorPtr op = registry.find(step.operatorId); op && firstUnwired(step, *op))
            unwired.insert(id);
    }
    for (const Id id : chosen) {
        if (const Id producer = chain.producerOf(id); producer != Id::None)
            part.insert(producer);
        else if (chain.steps.contains(id) || !chain.data.at(id).edits.empty())
            part.insert(id);
    }
    const std::set<Id> below = chain.downstream(part);
    for (std::vector<Id> left = chain.order(); !left.empty(); left.pop_back()) {
        if (!part.contains(left.back()))
            continue;
        const ChainStep& step = chain.steps.at(left.back());
        part.insert(step.outputs.begin(), step.outputs.end());
        for (const Id input : step.inputs) {
            if (below.contains(input))
                part.insert(chain.producerOf(input));
        }
    }
    const std::set<Id> blocked = chain.downstream(unwired);
    std::erase_if(part, [&](Id id) { return id == Id::None || blocked.contains(id); });
    return part;
}

std::set<Id> recordedPart(const Chain& start, const Chain& now, const Registry& registry) {
    std::set<Id> changed;
    for (const auto& [id, step] : now.steps) {
        const auto old = start.steps.find(id);
        if (old == start.steps.end() || old->second.operatorId != step.operatorId ||
            old->second.arguments != step.arguments || old->second.inputs != step.inputs)
            changed.insert(id);
    }
    for (const auto& [id, node] : now.data) {
        const auto old = start.data.find(id);
        if (!node.edits.empty() && (old == start.data.end() || old->second.edits != node.edits))
            changed.insert(id);
    }
    return partOf(now, now.downstream(changed), registry);
}

std::set<Id> endsOf(const Chain& chain, const std::set<Id>& part) {
    std::set<Id> usedInside;
    std::set<Id> usedOutside;
    for (const auto& [id, step] : chain.steps)
        (part.contains(id) ? usedInside : usedOutside).insert(step.inputs.begin(), step.inputs.end());
    std::set<Id> ends;
    std::ranges::copy_if(part, std::inserter(ends, ends.end()), [&](Id id) {
        return chain.data.contains(id) && (!usedInside.contains(id) || usedOutside.contains(id));
    });
    return ends;
}

Folded fold(const Chain& chain, const std::set<Id>& part, const std::set<Id>& outputs, const Registry& registry) {
    if (outputs.empty())
        throw Error("there is nothing to make a macro of; select operators that have their inputs");
    return MacroComposer(chain, part, outputs, registry).folded;
}

Id collapse(Chain& chain, const std::set<Id>& part, const Folded& folded, const Operator& op) {
    const std::set<Id> outputs(folded.outputs.begin(), folded.outputs.end());
    ChainStep call{
        .operatorId = op.id, .arguments = op.complete({}), .inputs = folded.inputs, .outputs = folded.outputs};
    for (Id& input : call.inputs) {
        if (!part.contains(input))
            continue;
        // The macro now makes the edits of this source, so it gets the source without them.
        const DataNode& edited = chain.data.at(input);
        input = chain.add(DataNode{edited.name, edited.source});
    }
    std::set<Id> inner;
    for (const Id id : part) {
        if (!outputs.contains(id))
            inner.insert(id);
        if (chain.steps.contains(id))
            chain.steps.at(id).outputs.clear();
    }
    for (const Id output : outputs) {
        chain.data.at(output).source = nullptr;
        chain.data.at(output).edits.clear();
    }
    const Id step = chain.add(std::move(call));
    chain.remove(inner);
    return step;
}

} // namespace gyxel
