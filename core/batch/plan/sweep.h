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
    /// "radius=2,element=disc", usable as the name of a folder; empty where nothing is swept.
    std::string label;
    /// From `SettingsHasher`.
    std::string settingsHash;
    std::string release1Hash;
};

/// Every combination, the last sweep changing fastest, each checked as far as possible without inputs.
/// `environment` is part of each hash. Throws `UsageError`.
std::vector<Variant> variantsOf(const Operator& op, const Arguments& settings, const std::vector<Sweep>& sweeps,
                                std::string_view environment);

} // namespace gyxel
