#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace gyxel {

/// The files directly in `folder`, without hidden ones, in natural order: slice2 comes before Slice10. Throws `Error`.
std::vector<std::filesystem::path> filesIn(const std::filesystem::path& folder);
/// The first 512 bytes of a regular file, which tell its format; nothing for anything else.
std::string firstBytes(const std::filesystem::path& path);

} // namespace gyxel
