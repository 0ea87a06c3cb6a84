#pragma once

#include "core/operator/operator.h"

namespace gyxel {

/// The values that one parameter takes in turn.
struct Sweep {
    std::string parameter;
    std::vector<Argument> values;
};

/// Reads "name=a,b,c". Throws `UsageError`.
Sweep parseSweep(std::string_view text, const Operator& op);

/// One combination of swept values.
struct Variant {
    /// Every parameter of the operator.
    Arguments arguments;
    /// "radius=2,element=disc", fit to name a folder; empty where nothing is swept.
    std::string label;
    /// A hash of all that decides a result besides the inputs.
    std::string recipe;
};

/// Every combination, the last sweep changing fastest, each checked as far as can be without inputs.
/// `environment` enters the recipes. Throws `UsageError`.
std::vector<Variant> variantsOf(const Operator& op, const Arguments& settings, const std::vector<Sweep>& sweeps,
                                std::string_view environment);

} // namespace gyxel
