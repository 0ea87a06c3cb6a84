#pragma once

#include "core/operator/call.h"

namespace gyxel {

/// Calls `run` on each page of the common axes of the inputs, and stacks the results. `invoke` does this for
/// `Pages::Each`; an operator that first looks at the whole stack can do it itself.
///
/// Pages are shared out among the threads where that is faster and fits the memory budget. Results and diagnostics do
/// not depend on it. An error names its page, and is always that of the first page that fails.
std::vector<Value> runPageByPage(Call& call, const std::function<std::vector<Value>(Call&)>& run);

/// Throws the exception being handled again, with `place` in front of its message.
[[noreturn]] void rethrowAt(const std::string& place);

} // namespace gyxel
