#pragma once

#include "core/files/value_file.h"

#include <mutex>

namespace gyxel {

/// A value that came from outside the chain: from a file, the clipboard or another workspace.
class Source {
public:
    /// `file` says where it came from, and is never opened again.
    explicit Source(LoadedValue loaded, std::string file = {});
    /// From what `packed` gave. Throws `Error`.
    static std::shared_ptr<const Source> unpack(std::string_view bytes, std::string file,
                                                std::vector<std::string> warnings);

    const ValuePtr& value() const { return value_; }
    const std::string& file() const { return file_; }
    const std::vector<std::string>& notes() const { return notes_; }
    const std::vector<std::string>& warnings() const { return warnings_; }
    const std::optional<Calibration>& printResolution() const { return printResolution_; }

    /// The value as a workspace stores it. Compressed once, since recovery files are written again and again.
    const std::string& packed() const;

private:
    ValuePtr value_;
    std::string file_;
    std::vector<std::string> notes_;
    std::vector<std::string> warnings_;
    std::optional<Calibration> printResolution_;
    mutable std::mutex guard_;
    mutable std::string packed_;
};

} // namespace gyxel
