#include "plugins/host/project/source_location.h"

#include <algorithm>
#include <charconv>

namespace gyxel {
namespace {

bool takePrefix(std::string_view& text, std::string_view prefix) {
    const bool found = text.starts_with(prefix);
    if (found)
        text.remove_prefix(prefix.size());
    return found;
}

/// 0 if `text` starts with no number.
int takeNumber(std::string_view& text) {
    int number = 0;
    text.remove_prefix(std::from_chars(text.data(), text.data() + text.size(), number).ptr - text.data());
    return number;
}

} // namespace

std::optional<SourceLocation> findSourceLocation(std::string_view logLine, const std::filesystem::path& project) {
    // The project's own path may hold any character, so it is removed before the end of the file name is sought.
    std::error_code ignored;
    const auto root = std::filesystem::weakly_canonical(project, ignored);
    const std::string prefix = root.string() + "/";
    SourceLocation location;
    if (takePrefix(logLine, "At line "))
        location.line = takeNumber(logLine);
    if (const std::size_t start = logLine.find(prefix); start != std::string_view::npos)
        logLine.remove_prefix(start + prefix.size());
    else if (!takePrefix(logLine, "CMake Error at "))
        takePrefix(logLine, "../");

    const std::string_view name = logLine.substr(0, logLine.find_first_of(":(\""));
    logLine.remove_prefix(name.size());
    if (takePrefix(logLine, "\", line ") || takePrefix(logLine, ":") || takePrefix(logLine, "("))
        location.line = takeNumber(logLine);
    if (takePrefix(logLine, ":") || takePrefix(logLine, ","))
        location.column = std::max(1, takeNumber(logLine));
    location.file = root / name;
    if (location.line <= 0 || name.starts_with('/') || !std::filesystem::is_regular_file(location.file, ignored))
        return std::nullopt;
    return location;
}

} // namespace gyxel
