#include "core/workspace/icons.h"

#include "core/chain/editing.h"
#include "core/workspace/layout.h"

#include <algorithm>

namespace gyxel {
namespace {

void copyAppearance(const Workspace& from, Id original, Workspace& to, Id copy) {
    to.positions[copy] = from.positions.at(original);
    to.setDisplay(copy, from.displayOf(original));
}

} // namespace

Workspace extract(const Workspace& workspace, const std::set<Id>& chosen, const std::function<ValuePtr(Id)>& valueOf) {
    Workspace part;
    for (const auto& [id, step] : workspace.steps) {
        if (!chosen.contains(id))
            continue;
        part.steps[id] = step;
        for (const Id output : workspace.outputsOf(id))
            part.data[output] = workspace.data.at(output);
        if (workspace.macros.contains(step.operatorId))
            part.macros = workspace.macros;
    }
    for (const auto& [id, node] : workspace.data) {
        if (!chosen.contains(id) || part.data.contains(id))
            continue;
        if (workspace.producerOf(id) == Id::None)
            part.data[id] = node;
        else if (const ValuePtr value = valueOf(id))
            part.data[id] = {node.name, std::make_shared<const Source>(LoadedValue{*value})};
    }
    for (auto& [id, step] : part.steps)
        std::ranges::replace_if(step.inputs, [&](Id input) { return !part.data.contains(input); }, Id::None);
    for (const Id id : part.ids())
        copyAppearance(workspace, id, part, id);
    return part;
}

std::map<Id, Id> insert(Workspace& workspace, Workspace part, std::optional<cv::Point> corner) {
    placeNewIcons(part);
    workspace.macros.insert(part.macros.begin(), part.macros.end());
    std::map<Id, Id> renumbered;
    for (auto& [id, node] : part.data) {
        node.name = freeName(workspace, node.name);
        renumbered[id] = workspace.add(std::move(node));
    }
    for (auto& [id, step] : part.steps) {
        for (auto* ports : {&step.inputs, &step.outputs}) {
            for (Id& node : *ports)
                node = node == Id::None ? node : renumbered.at(node);
        }
        renumbered[id] = workspace.add(std::move(step));
    }
    std::set<Id> group;
    for (const auto& [original, copy] : renumbered) {
        copyAppearance(part, original, workspace, copy);
        group.insert(copy);
    }
    placeGroup(workspace, group, corner);
    return renumbered;
}

Id collapseIcons(Workspace& workspace, const std::set<Id>& part, const Folded& folded, const Operator& op) {
    const Id step = collapse(workspace, part, folded, op);
    // An edited source is replaced by a copy without the edits.
    for (std::size_t port = 0; port < folded.inputs.size(); ++port)
        copyAppearance(workspace, folded.inputs[port], workspace, workspace.steps.at(step).inputs[port]);
    for (const Id output : folded.outputs)
        workspace.positions.erase(output);
    placeNewIcons(workspace);
    return step;
}

std::set<Id> unfoldIcons(Workspace& workspace, Id step, const MacroProgram& program) {
    std::set<Id> icons = unfold(workspace, step, program);
    for (const Id icon : icons)
        workspace.positions.erase(icon);
    placeNewIcons(workspace);
    return icons;
}

} // namespace gyxel
