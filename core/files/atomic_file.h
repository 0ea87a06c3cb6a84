#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <istream>
#include <string>
#include <string_view>

namespace gyxel {

/// Lets `write` fill a hidden file beside `path`, and then renames it, so `path` is always either unchanged or
/// complete. Creates missing folders, follows links, keeps the old file's permissions and refuses a read-only file. A
/// file that replaces another is flushed to disk first. Throws an `Error` that names `path`.
void writeAtomically(const std::filesystem::path& path, const std::function<void(std::iostream&)>& write);

/// Writes `bytes` atomically.
void writeBytes(const std::filesystem::path& path, std::string_view bytes);
/// What `write` puts into a stream in memory.
std::string writeToString(const std::function<void(std::iostream&)>& write);
/// The length of a regular file. Throws an `Error` that names it.
std::uint64_t readableSize(const std::filesystem::path& path);
/// The whole file. Throws an `Error` that names it, also if it is longer than `limit`.
std::string readBytes(const std::filesystem::path& path, std::uint64_t limit);

} // namespace gyxel
