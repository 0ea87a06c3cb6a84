#pragma once

#include <filesystem>
#include <string_view>

namespace gyxel {

/// The program of that name on the PATH, or nothing. Relative entries are passed over: they would run whatever lies in
/// the working directory.
std::filesystem::path findProgram(std::string_view name);
bool isProgram(const std::filesystem::path& path);

/// `GYXEL_PYTHON`, or else the first python3 on the PATH that has NumPy. Throws an `Error` that names the package.
std::filesystem::path pythonWithNumpy();

/// An environment variable; empty if it is not set.
std::string environmentText(const char* name);

} // namespace gyxel
