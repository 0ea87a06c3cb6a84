#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace gyxel {

/// The program of that name on the PATH, or nothing. Relative entries are skipped, since they would run whatever
/// is in the working directory.
std::filesystem::path findProgram(std::string_view name);
bool isProgram(const std::filesystem::path& path);

/// `GYXEL_PYTHON`, or else the first python3 on the PATH that is new enough and has NumPy. Throws `Error`.
std::filesystem::path pythonWithNumpy();

/// An environment variable; empty if it is not set.
std::string environmentText(const char* name);

} // namespace gyxel
