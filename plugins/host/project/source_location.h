#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

namespace gyxel {

/// A place in a project's files. Lines and columns count from 1.
struct SourceLocation {
    std::filesystem::path file;
    int line = 0;
    int column = 1;
};

/// The place in `project` that a line of a build's log points to, as GCC, Clang, gfortran and its run-time library,
/// Free Pascal, CMake or a Python traceback word it.
std::optional<SourceLocation> findSourceLocation(std::string_view logLine, const std::filesystem::path& project);

} // namespace gyxel
