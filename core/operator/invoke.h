#pragma once

#include "core/operator/call.h"

namespace gyxel {

struct Outcome {
    /// One for each output.
    std::vector<ValuePtr> values;
    Diagnostics diagnostics;
};

/// The one way to run an operator, for canvas, macro, batch and plugin alike. Checks inputs and arguments, runs it on
/// each page, checks the results, and hands axes and calibration on. An input that lacks an axis serves all of it.
/// Throws `UsageError`, `Error` or `Cancelled`.
Outcome invoke(const Operator& op, std::vector<ValuePtr> inputs, const Arguments& arguments, Progress& progress);

/// Throws a `UsageError` unless `op` can take so many inputs.
void checkInputCount(const Operator& op, std::size_t count);

} // namespace gyxel
