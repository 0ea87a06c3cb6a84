#pragma once

#include "core/operator/operator.h"

namespace gyxel {

/// A warning for each parameter that was changed from its default, but has no effect in any of `calls`. Each call has
/// its complete arguments. This is for what a user has typed: a macro or a canvas keeps such values on purpose.
std::vector<std::string> warningsOfIgnoredParameters(const Operator& op, const std::vector<Arguments>& calls);

} // namespace gyxel
