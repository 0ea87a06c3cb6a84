#include "core/chain/editing.h"

#include "core/base/error.h"
#include "core/base/free_name.h"

#include <algorithm>

namespace gyxel {
namespace {

/// Takes `node` from its producer, and removes the producer if it has no other output.
void releaseOutput(Chain& chain, Id node) {
    const Id producer = chain.producerOf(node);
    chain.data.at(node).edits.clear();
    if (producer == Id::None)
        return;
    auto& outputs = chain.steps.at(producer).outputs;
    std::ranges::replace(outputs, node, Id::None);
    if (std::ranges::all_of(outputs, [](Id output) { return output == Id::None; }))
        chain.steps.erase(producer);
}

} // namespace

std::string freeName(const Chain& chain, const std::string& wanted) {
    std::set<std::string> taken;
    for (const auto& entry : chain.data)
        taken.insert(entry.second.name);
    return firstFreeName(wanted, " ", [&](const std::string& name) { return taken.contains(name); });
}

Id addSource(Chain& chain, std::shared_ptr<const Source> source, const std::string& name) {
    return chain.add(DataNode{.name = freeName(chain, name), .source = std::move(source)});
}

bool isReusable(const Chain& chain, Id node) {
    const DataNode& candidate = chain.data.at(node);
    return !candidate.source && candidate.edits.size() == (chain.producerOf(node) == Id::None ? 1U : 0U);
}

Id addStep(Chain& chain, const Operator& op, const std::vector<Id>& inputs, const Arguments& arguments,
           const std::vector<Id>& reused) {
    if (inputs.size() > op.inputs.size() || reused.size() > op.outputs.size())
        throw Error("too many icons are selected for " + op.title + "; select its inputs in order, then its outputs");
    const std::set<Id> affected = chain.downstream({reused.begin(), reused.end()});
    if (std::ranges::any_of(inputs, [&](Id input) { return affected.contains(input); }))
        throw Error("an input comes from the selected output, which would close a cycle; select the inputs alone");
    ChainStep step{.operatorId = op.id, .arguments = op.complete(arguments), .inputs = inputs, .outputs = reused};
    for (const Id output : reused)
        releaseOutput(chain, output);
    const Id id = chain.add(std::move(step));
    completeStep(chain, id, op);
    return id;
}

void completeStep(Chain& chain, Id step, const Operator& op, bool restoreOutputs) {
    ChainStep& target = chain.steps.at(step);
    target.inputs.resize(std::max(target.inputs.size(), op.inputs.size()));
    for (const Parameter& parameter : op.parameters)
        target.arguments.try_emplace(parameter.name, parameter.defaultValue);
    const std::size_t first = restoreOutputs ? 0 : target.outputs.size();
    target.outputs.resize(std::max(target.outputs.size(), op.outputs.size()));
    for (std::size_t port = first; port < op.outputs.size(); ++port) {
        if (target.outputs[port] == Id::None)
            target.outputs[port] = chain.add(DataNode{.name = freeName(chain, op.outputs[port].name)});
    }
}

void trimStep(Chain& chain, Id step, const Operator& op) {
    ChainStep& target = chain.steps.at(step);
    const auto isUnknown = [&](const auto& setting) { return !op.findParameter(setting.first); };
    std::erase_if(target.arguments, isUnknown);
    std::erase_if(target.exposed, isUnknown);
    target.inputs.resize(std::min(target.inputs.size(), op.inputs.size()));
    if (target.outputs.size() <= op.outputs.size())
        return;
    std::set<Id> surplus(target.outputs.begin() + std::ssize(op.outputs), target.outputs.end());
    surplus.erase(Id::None);
    target.outputs.resize(op.outputs.size());
    chain.remove(surplus);
}

Arguments changedArguments(const ChainStep& step, const Operator& op) {
    Arguments changed = step.arguments;
    std::erase_if(changed, [&](const auto& given) {
        const Parameter* parameter = op.findParameter(given.first);
        return parameter && parameter->defaultValue == given.second;
    });
    return changed;
}

std::optional<std::size_t> firstUnwired(const ChainStep& step, const Operator& op) {
    for (std::size_t port = 0; port < op.inputs.size() && !op.inputs[port].isOptional; ++port) {
        if (port >= step.inputs.size() || step.inputs[port] == Id::None)
            return port;
    }
    return std::nullopt;
}

} // namespace gyxel
