#pragma once

#include <filesystem>

namespace gyxel {

/// A new hidden folder that only the user can enter. It is removed with this object, unless it has been renamed.
class TemporaryFolder {
public:
    /// Throws `Error`.
    explicit TemporaryFolder(const std::filesystem::path& parent);
    ~TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

/// `TMPDIR` if we can write there, and otherwise /tmp.
std::filesystem::path systemTemporaryFolder();

/// Makes `folder` and its parents. Throws `Error`.
void makeFolder(const std::filesystem::path& folder);

} // namespace gyxel
