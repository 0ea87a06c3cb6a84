#pragma once

#include "core/operator/call.h"

namespace gyxel {

struct Outcome {
    /// One for each output.
    std::vector<ValuePtr> values;
    Remarks remarks;
};

/// The one way to run an operator, for canvas, macro, batch and plugin alike. Checks inputs and arguments, runs it on
/// each page, and hands the calibration on. An input of one page serves every page of the others.
/// Throws `UsageError`, `Error` or `Cancelled`.
Outcome invoke(const Operator& op, std::vector<ValuePtr> inputs, const Arguments& arguments, Progress& progress);

/// Throws a `UsageError` unless `op` can take so many inputs.
void checkInputCount(const Operator& op, std::size_t count);

} // namespace gyxel
