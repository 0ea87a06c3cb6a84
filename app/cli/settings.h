#pragma once

#include "core/operator/operator.h"

namespace gyxel::cli {

struct FilesAndSettings {
    std::vector<std::string> files;
    /// Only those that were given, checked against the operator.
    Arguments settings;
};

/// Separates `name=value` from file names. A word such as `a=b.png` is a file if it exists and `a` is no parameter.
/// Throws `UsageError`.
FilesAndSettings sortWords(const std::vector<std::string>& words, const Operator& op);

} // namespace gyxel::cli
