#pragma once

#include "core/batch/plan/sources.h"

namespace gyxel {

/// What one task reads of a source file.
struct SourcePart {
    SourceFile file;
    /// The path with all its options, for `readValue`.
    std::string input;
    /// What tells it from other parts of the file, such as "#2"; or empty.
    std::string suffix;
    /// Side files, companions and data files.
    std::vector<std::string> otherFiles;
};

/// Whether an input is the first that has files. A later one may lack an axis, and then ignores options for that axis.
enum class InputRank { First, Later };

/// A part for each series of each file, unless an option names the series. It reads only the files' descriptions; a
/// file that cannot be opened gives one part. An image that is spread over several of the files is taken once, with a
/// note. `options` apply where a file has none of its own.
std::vector<SourcePart> findSourceParts(const std::vector<SourceFile>& files, PortType type, const OpenOptions& options,
                                        InputRank rank, std::vector<std::string>& notes);

} // namespace gyxel
