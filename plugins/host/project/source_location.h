#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

namespace gyxel {

/// A location in a project's files. Lines and columns count from 1.
struct SourceLocation {
    std::filesystem::path file;
    int line = 0;
    int column = 1;
};

/// The location in `project` that a line of a build log points to. It reads the messages of GCC, Clang, gfortran and
/// its run-time library, Free Pascal and CMake, and Python's tracebacks.
std::optional<SourceLocation> findSourceLocation(std::string_view logLine, const std::filesystem::path& project);

} // namespace gyxel
