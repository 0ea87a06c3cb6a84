#pragma once

#include "core/chain/chain.h"
#include "core/macro/program.h"
#include "core/operator/registry.h"

namespace gyxel {

/// A part of a chain as a macro, and the data that its inputs and outputs stand for.
struct Folded {
    Macro macro;
    std::vector<Id> inputs;
    std::vector<Id> outputs;
};

/// The steps and edits that `chosen` stands for: the chosen steps with their outputs, the producers of the chosen
/// results, the chosen sources that have edits, and whatever lies between these. Steps that lack an input are left out.
std::set<Id> partOf(const Chain& chain, const std::set<Id>& chosen, const Registry& registry);

/// The part that a recording holds: what is new or set differently in `now`, and all that ran again because of it.
/// It follows from the two chains alone, so an undone step leaves no line and a slider drag leaves one.
std::set<Id> recordedPart(const Chain& start, const Chain& now, const Registry& registry);

/// The results of `part` that nothing in it uses, or that something outside it does.
std::set<Id> endsOf(const Chain& chain, const std::set<Id>& part);

/// Writes `part` as a macro whose lines spell out every parameter. Throws `Error`.
Folded fold(const Chain& chain, const std::set<Id>& part, const std::set<Id>& outputs, const Registry& registry);

/// Puts one step of the macro `op` in the place of `part`, as `fold` described it.
Id collapse(Chain& chain, const std::set<Id>& part, const Folded& folded, const Operator& op);

/// Puts the lines of `program` in the place of `step`, which calls it. Returns the new steps and their outputs. Throws
/// `Error`.
std::set<Id> unfold(Chain& chain, Id step, const MacroProgram& program);

/// Any name as one that a macro can hold: "Mask 2" becomes "mask_2". Returns `fallback` unless it starts with a letter.
std::string identifierFrom(std::string_view name, const std::string& fallback);

} // namespace gyxel
