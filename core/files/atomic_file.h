#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace gyxel {

/// Lets `write` fill a hidden file beside `path`, then renames that. Whatever goes wrong, `path` is either as it was or
/// whole. Throws an `Error` that names `path`.
void writeAtomically(const std::filesystem::path& path,
                     const std::function<void(const std::filesystem::path& temporary)>& write);

/// Writes `bytes` atomically.
void writeBytes(const std::filesystem::path& path, std::string_view bytes);
/// The whole file. Throws an `Error` that names it, also if it is longer than `limit`.
std::string readBytes(const std::filesystem::path& path, std::uint64_t limit);

} // namespace gyxel
