#pragma once

#include "core/batch/plan/sources.h"

namespace gyxel {

/// One set of inputs for a macro.
struct BatchItem {
    /// What the `file` column says.
    std::string name;
    /// The path of its images below the folder of an output, without their extension.
    std::string stem;
    /// The path of each input, with its options; empty for an optional one that is left out.
    std::vector<std::string> inputs;
    /// Why it cannot run, if that is known in advance.
    std::string error;
    /// The side files, companions and data files of all its inputs.
    std::vector<std::string> otherFiles;
};

/// Makes an item for each file of the first input that has several. Each other input adds the file with the same name,
/// or else the same stem, or else the same text under its wildcards. An input with a single file serves every item.
/// Each series of a file counts as a file, and pairs with the series of the same number, or with a file that has one.
/// `sources` has an entry for each port. Files without a partner are listed in `notes`.
/// Throws an `Error` if an input has no file that exists.
std::vector<BatchItem> findItems(const std::vector<Port>& ports, const std::vector<std::vector<std::string>>& sources,
                                 const FolderFilter& leaveOut, std::vector<std::string>& notes,
                                 const OpenOptions& options = {});

} // namespace gyxel
