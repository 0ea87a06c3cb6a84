#pragma once

#include "core/folding/folding.h"
#include "core/workspace/workspace.h"

#include <functional>

namespace gyxel {

// Changes to a workspace that carry positions and display settings along.

/// The chosen icons as a workspace of their own. A step brings its outputs. A result without its step becomes a source,
/// with the value that `valueOf` gives, and is left out if that is null. Wires from outside are dropped.
Workspace extract(const Workspace& workspace, const std::set<Id>& chosen, const std::function<ValuePtr(Id)>& valueOf);

/// Adds the icons of `part` under new ids, at `corner` or on a new line, with the macros that `workspace` lacks.
/// Returns the new id of each old one.
std::map<Id, Id> insert(Workspace& workspace, Workspace part, std::optional<cv::Point> corner);

/// Calls `collapse` or `unfold`, and moves the results below the steps that now give them.
Id collapseIcons(Workspace& workspace, const std::set<Id>& part, const Folded& folded, const Operator& op);
std::set<Id> unfoldIcons(Workspace& workspace, Id step, const MacroProgram& program);

} // namespace gyxel
