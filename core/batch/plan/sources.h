#pragma once

#include "core/files/reader/open_options.h"
#include "core/operator/port.h"

#include <filesystem>
#include <functional>

namespace gyxel {

/// An input file of a batch. Paths are strings, which take much less memory than `std::filesystem::path`.
struct SourceFile {
    std::string path;
    /// Its path below the folder or pattern that led to it, with `/`.
    std::string name;
    /// The text that the wildcards of its pattern matched; otherwise `name` without the extension.
    std::string pairingKey;
    /// The options that its source was written with.
    std::string options;
};

/// Tells a search which sub-folders to leave out.
using FolderFilter = std::function<bool(const std::filesystem::path&)>;

/// The files that `sources` stand for, each once, in the order of the sources and then of their names.
///  - A folder gives the files at any depth that a port of `type` could take, except hidden ones.
///  - A pattern may hold `*`, `?`, `[a-z]`, and `**` for any number of folders.
///  - Anything else is one file, whether it exists or not. So is a folder that a format reads, or one with `#stack`.
/// Each source may have options. With `stack` in `options`, each folder stands in for the images in it. With `raw`,
/// a folder gives its raw files.
/// If two would get one name, all are named from the folder that the sources have in common.
std::vector<SourceFile> findSourceFiles(const std::vector<std::string>& sources, PortType type,
                                        const FolderFilter& leaveOut, const OpenOptions& options = {});

/// Whether one component of a path matches one of a pattern.
bool matchesWildcards(std::string_view pattern, std::string_view name);
std::string withoutExtension(const std::string& name);

} // namespace gyxel
