#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace gyxel {

/// In hexadecimal, as `sha256sum` prints it.
std::string sha256(std::string_view bytes);
/// Empty unless `file` is a regular file that can be read.
std::string sha256OfFile(const std::filesystem::path& file);

} // namespace gyxel
