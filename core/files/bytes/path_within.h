#pragma once

#include <filesystem>
#include <string_view>

namespace gyxel {

/// The path that `name` stands for, where `name` was read from a file in `folder`: a companion, a data file, a chunk.
/// The path need not exist. Throws `Error` if the name is absolute, holds `..`, or leads out of `folder` through a
/// link.
std::filesystem::path pathWithin(const std::filesystem::path& folder, std::string_view name);

} // namespace gyxel
