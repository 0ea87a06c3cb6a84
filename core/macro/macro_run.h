#pragma once

#include "core/macro/program.h"
#include "core/operator/invoke.h"

namespace gyxel {

/// For messages: "line 14 of count_cells, split".
std::string placeOfStep(const MacroProgram& program, std::size_t step);

/// What step number `step` hands to its operator, given all the arguments of the macro.
/// An exposed parameter that is `auto` by default still implies its condition where the line spells that out: with
/// `threshold(image, method="otsu", level=cut)`, `cut=90` selects the manual method.
Arguments stepArguments(const MacroProgram& program, std::size_t step, const Arguments& arguments);

/// The complete arguments of every step. Throws a `UsageError` that names the line of the first that is refused.
std::vector<Arguments> checkStepArguments(const MacroProgram& program, const Arguments& arguments);

/// One run of a macro, a step at a time. It holds a value no longer than a later step or an output needs it.
class MacroRun {
public:
    /// Checks the arguments of every step before any of them runs. Throws `UsageError`.
    MacroRun(std::shared_ptr<const MacroProgram> program, std::vector<ValuePtr> inputs, const Arguments& arguments);

    std::size_t nextStep() const { return next_; }
    bool finished() const { return next_ == program_->steps.size(); }

    /// Runs the next step. Its readings are under the names of the macro's parameters.
    /// Throws `Cancelled`, or an `Error` that names the line.
    Outcome step(Progress& progress);
    /// Complete once `finished`.
    std::vector<ValuePtr> outputs() const;

private:
    std::shared_ptr<const MacroProgram> program_;
    std::vector<Arguments> arguments_;
    std::vector<ValuePtr> slots_;
    std::size_t next_ = 0;
};

} // namespace gyxel
