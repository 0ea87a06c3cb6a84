#pragma once

#include "core/macro/macro_error.h"
#include "core/operator/registry.h"

#include <filesystem>
#include <set>

namespace gyxel {

/// A step with its operator found, and its names turned into slots.
struct ProgramStep {
    OperatorPtr op;
    /// Empty for an input that is left out.
    std::vector<std::optional<std::size_t>> inputs;
    std::vector<std::size_t> results;
    /// The slots that nothing after this step needs.
    std::vector<std::size_t> spent;
};

/// A macro that has passed every check, bound to the operators that it calls. Its inputs fill the first slots.
struct MacroProgram {
    Macro macro;
    /// As its author wrote it, in UTF-8.
    std::string text;
    /// Empty unless it came from a file.
    std::filesystem::path path;
    /// What it looks like from outside; `run` is empty.
    Operator declaration;
    /// One for each of `macro.steps`.
    std::vector<ProgramStep> steps;
    std::vector<std::size_t> outputs;
    std::size_t slotCount = 0;
    /// 1 if it calls no macro.
    int depth = 1;
    /// The ids of the macros that it calls, directly or not.
    std::set<std::string> calledMacros;
};

/// Finds the operator that a step names, or throws an `Error`.
using OperatorLookup = std::function<OperatorPtr(const std::string& id)>;

/// Checks `macro`, and infers its ports and parameters from where they are used. Throws `MacroError`.
MacroProgram compileMacro(std::string id, Macro macro, const OperatorLookup& lookup);

} // namespace gyxel
