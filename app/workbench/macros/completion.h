#pragma once

#include "core/operator/registry.h"

namespace gyxel {

struct MacroCompletion {
    /// How many characters before the cursor a candidate replaces.
    int replaced = 0;
    std::vector<std::string> candidates;
    /// The operator whose brackets hold the cursor, if any.
    OperatorPtr called;
};

/// What may come next after `before`, the text of a macro up to the cursor: keywords, operators, values, parameters or
/// choices, as the context allows.
MacroCompletion completeMacro(std::string_view before, const Registry& registry);

} // namespace gyxel
