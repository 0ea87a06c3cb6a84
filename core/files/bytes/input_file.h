#pragma once

#include "core/base/error.h"

#include <filesystem>
#include <memory>
#include <string_view>

namespace gyxel {

/// A file, a folder, which has no bytes, or bytes in memory, which have no path.
struct InputFile {
    std::filesystem::path path;
    std::string_view bytes;
    /// Keeps `bytes` valid.
    std::shared_ptr<void> owner;

    /// Runs `work`, and puts the path in front of any failure.
    auto withPathInErrors(const auto& work) const {
        try {
            return work();
        } catch (const std::exception& failure) {
            throw Error((path.empty() ? "" : path.string() + ": ") + describe(failure));
        }
    }
};

/// The system fetches the bytes of a large file only when they are used. Throws an `Error` that names the file.
InputFile mapFile(const std::filesystem::path& path);

} // namespace gyxel
