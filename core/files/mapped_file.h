#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

namespace gyxel {

/// The bytes of a file, fetched as they are touched, so that a huge file is judged by its header at no cost.
class MappedFile {
public:
    /// Throws an `Error` that names the file.
    explicit MappedFile(const std::filesystem::path& path);

    std::string_view bytes() const { return bytes_; }

private:
    std::shared_ptr<void> owner_;
    std::string_view bytes_;
};

} // namespace gyxel
