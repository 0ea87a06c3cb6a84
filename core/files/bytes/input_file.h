#pragma once

#include "core/base/error.h"

#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>

namespace gyxel {

/// A file, a folder, which has no bytes, or bytes in memory, which have no path.
struct InputFile {
    std::filesystem::path path;
    std::string_view bytes;
    /// Keeps `bytes` valid.
    std::shared_ptr<void> owner;
    /// Whether another program has written to the file, so that `bytes` cannot be trusted.
    std::function<bool()> hasChanged = [] { return false; };

    /// Runs `work`, and puts the path in front of any failure. It also fails if the file has changed.
    auto withPathInErrors(const auto& work) const {
        try {
            if constexpr (std::is_void_v<decltype(work())>) {
                work();
                if (!hasChanged())
                    return;
            } else if (auto result = work(); !hasChanged()) {
                return result;
            }
        } catch (const std::exception& failure) {
            if (!hasChanged())
                throw Error((path.empty() ? "" : path.string() + ": ") + describe(failure));
        }
        throw Error(path.string() + ": the file changed while it was read; wait until it is complete, and try again");
    }
};

/// The system fetches the bytes of a large file only when they are used. If the file is cut short meanwhile, they
/// read as 0, and the process survives. Throws an `Error` that names the file.
InputFile mapFile(const std::filesystem::path& path);
/// The same for a caller that needs only a few of the bytes: a small file is not fetched whole either.
InputFile peekFile(const std::filesystem::path& path);

} // namespace gyxel
