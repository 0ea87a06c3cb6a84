#include "core/chain/chain.h"

#include "core/base/error.h"

#include <algorithm>

namespace gyxel {
namespace {

std::multimap<Id, Id> consumersIn(const Chain& chain) {
    std::multimap<Id, Id> consumers;
    for (const auto& [id, step] : chain.steps) {
        for (const Id input : step.inputs) {
            if (input != Id::None)
                consumers.emplace(input, id);
        }
    }
    return consumers;
}

} // namespace

std::size_t hashOf(const Arguments& arguments) {
    std::string all;
    for (const auto& [name, argument] : arguments) {
        const std::string text = toText(argument);
        all.append(name).append("=").append(std::to_string(text.size())).append(":").append(text);
    }
    return std::hash<std::string>()(all);
}

Edit::Edit(std::string operatorId, Arguments arguments)
    : call_(std::make_shared<const OperatorCall>(
          OperatorCall{hashOf(arguments), std::move(operatorId), std::move(arguments)})) {}

std::vector<Id> Chain::ids() const {
    std::vector<Id> all;
    all.reserve(data.size() + steps.size());
    for (const auto& entry : data)
        all.push_back(entry.first);
    for (const auto& entry : steps)
        all.push_back(entry.first);
    std::ranges::sort(all);
    return all;
}

Id Chain::lastId() const {
    return std::max(
        {lastId_, data.empty() ? Id::None : data.rbegin()->first, steps.empty() ? Id::None : steps.rbegin()->first});
}

Id Chain::freshId() {
    return lastId_ = static_cast<Id>(static_cast<int>(lastId()) + 1);
}

Id Chain::add(DataNode node) {
    return data.emplace(freshId(), std::move(node)).first->first;
}

Id Chain::add(ChainStep step) {
    return steps.emplace(freshId(), std::move(step)).first->first;
}

Id Chain::producerOf(Id node) const {
    for (const auto& [id, step] : steps) {
        if (node != Id::None && std::ranges::count(step.outputs, node) > 0)
            return id;
    }
    return Id::None;
}

std::set<Id> Chain::outputsOf(Id step) const {
    std::set<Id> outputs(steps.at(step).outputs.begin(), steps.at(step).outputs.end());
    outputs.erase(Id::None);
    return outputs;
}

std::set<Id> Chain::downstream(const std::set<Id>& from) const {
    const auto consumers = consumersIn(*this);
    std::set<Id> reached;
    std::vector<Id> open(from.begin(), from.end());
    while (!open.empty()) {
        const Id id = open.back();
        open.pop_back();
        if (id == Id::None || !reached.insert(id).second)
            continue;
        if (const auto step = steps.find(id); step != steps.end())
            open.insert(open.end(), step->second.outputs.begin(), step->second.outputs.end());
        for (auto [next, end] = consumers.equal_range(id); next != end; ++next)
            open.push_back(next->second);
    }
    return reached;
}

std::vector<Id> Chain::ancestors(Id node) const {
    std::vector<Id> found{node};
    for (std::size_t next = 0; next < found.size(); ++next) {
        const Id producer = producerOf(found[next]);
        if (producer == Id::None)
            continue;
        for (const Id input : steps.at(producer).inputs) {
            if (input != Id::None && std::ranges::count(found, input) == 0)
                found.push_back(input);
        }
    }
    found.erase(found.begin());
    return found;
}

bool Chain::areRelated(Id a, Id b) const {
    std::set<Id> roots{a, producerOf(a)};
    for (const Id ancestor : ancestors(a))
        roots.insert({ancestor, producerOf(ancestor)});
    return downstream(roots).contains(b);
}

std::vector<Id> Chain::order() const {
    const auto consumers = consumersIn(*this);
    const auto forEachFollower = [&](Id step, const auto& visit) {
        for (const Id output : steps.at(step).outputs) {
            for (auto [next, end] = consumers.equal_range(output); next != end; ++next)
                visit(next->second);
        }
    };
    std::map<Id, int> awaited;
    for (const auto& entry : steps)
        forEachFollower(entry.first, [&](Id follower) { ++awaited[follower]; });
    std::set<Id> ready;
    for (const auto& entry : steps) {
        if (!awaited.contains(entry.first))
            ready.insert(entry.first);
    }
    std::vector<Id> sorted;
    while (!ready.empty()) {
        sorted.push_back(ready.extract(ready.begin()).value());
        forEachFollower(sorted.back(), [&](Id follower) {
            if (--awaited[follower] == 0)
                ready.insert(follower);
        });
    }
    if (sorted.size() != steps.size())
        throw Error("the wires form a cycle; a result cannot feed an operator that it comes from");
    return sorted;
}

void Chain::connect(Id node, Id step, std::size_t port) {
    if (downstream({step}).contains(node))
        throw Error("'" + data.at(node).name +
                    "' comes from this operator, so that wire would close a cycle; add a second operator instead");
    auto& inputs = steps.at(step).inputs;
    inputs.resize(std::max(inputs.size(), port + 1));
    inputs[port] = node;
}

void Chain::remove(const std::set<Id>& removed) {
    std::set<Id> gone = removed;
    for (const auto& [id, step] : steps) {
        const auto isLost = [&](Id output) { return output == Id::None || removed.contains(output); };
        const auto isRemoved = [&](Id output) { return removed.contains(output); };
        if (removed.contains(id))
            gone.insert(step.outputs.begin(), step.outputs.end());
        else if (std::ranges::any_of(step.outputs, isRemoved) && std::ranges::all_of(step.outputs, isLost))
            gone.insert(id);
    }
    const auto isGone = [&](Id id) { return gone.contains(id); };
    std::erase_if(data, [&](const auto& entry) { return isGone(entry.first); });
    std::erase_if(steps, [&](const auto& entry) { return isGone(entry.first); });
    for (auto& [id, step] : steps) {
        std::ranges::replace_if(step.inputs, isGone, Id::None);
        std::ranges::replace_if(step.outputs, isGone, Id::None);
    }
}

} // namespace gyxel
