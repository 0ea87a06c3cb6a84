#pragma once

#include "core/files/reader/open_options.h"

#include <map>
#include <mutex>

namespace gyxel {

/// The size and the modification time of a file, or a digest of those of a folder's files. It reads no file.
std::string stampOfInput(const FileName& input);

/// Hashes inputs. It remembers the latest ones, since the tasks of a file's series would each read all of it.
/// Several threads may use it.
class InputHashes {
public:
    /// The SHA-256 of a file, or of the names and hashes of a folder's files. Empty if it cannot be read.
    std::string of(const FileName& input);

private:
    std::mutex guard_;
    /// By path and stamp.
    std::map<std::string, std::string> known_;
};

} // namespace gyxel
