#pragma once

#include "core/files/reader/image_reader.h"

namespace gyxel {

/// A program outside Gyxel that turns files of some format into one that Gyxel reads. Plugins provide them.
struct Converter {
    std::string name;
    /// In lower case, with the dot.
    std::vector<std::string> extensions;
    /// The files that make up the converter. A result depends on them too.
    std::vector<std::filesystem::path> ownFiles;
    /// The converted file. It may be called on any thread. Throws `Error`.
    std::function<InputFile(const std::filesystem::path&)> convert;
};

/// Replaces the converters of the whole program. Of two for one extension, the first counts.
void setConverters(std::vector<Converter> converters);
bool hasConverter(const std::filesystem::path& path);
/// Null if no converter names the extension of `file`. Throws an `Error` that names the file.
std::unique_ptr<ImageReader> openConverted(const InputFile& file);

} // namespace gyxel
