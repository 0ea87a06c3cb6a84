#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gyxel {

/// Names with a text each, in order.
using NamedTexts = std::vector<std::pair<std::string, std::string>>;

/// All that one task leaves behind besides its images.
struct TaskRecord {
    /// The same for the same file name, result names, macro and arguments.
    std::string identity;
    /// The SHA-256 of each input; empty for one that is left out or cannot be read.
    std::vector<std::string> inputHashes;
    /// The sizes and times of the inputs, for a look that cannot afford to read them.
    std::string stamp;
    /// Empty if it succeeded.
    std::string failure;
    std::vector<std::string> notices;
    NamedTexts readings;
    /// Each file written, below the folder of the results, with its SHA-256.
    NamedTexts files;
    /// Each output that is a table, with its CSV text.
    NamedTexts tables;

    bool operator==(const TaskRecord&) const = default;
};

std::string packRecord(const TaskRecord& record);
/// Nothing if `bytes` are no whole record.
std::optional<TaskRecord> unpackRecord(std::string_view bytes);

} // namespace gyxel
