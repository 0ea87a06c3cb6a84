#pragma once

#include <string>
#include <vector>

namespace gyxel {

/// The options that a user passes on to sbatch.
struct SbatchOptions {
    /// The arguments for both jobs.
    std::vector<std::string> words;
    /// The two parts of an `--array` option, such as "1-40" and "%5". It is not among `words`.
    std::string arrayIndexes;
    std::string arrayLimit;
};

/// Each of `texts` may hold several options, with quotes and backslashes as in a shell. Nothing is expanded. A value
/// with spaces needs no quotes, unless one of its words starts with a dash.
SbatchOptions parseSbatchOptions(const std::vector<std::string>& texts);

} // namespace gyxel
