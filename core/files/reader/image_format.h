#pragma once

#include "core/files/reader/image_reader.h"

#include <functional>
#include <iosfwd>
#include <span>

namespace gyxel {

/// A row of the table of formats.
struct ImageFormat {
    std::string name;
    /// In lower case, with the dot. They only tell which files of a folder are images; the content tells the format.
    std::vector<std::string> extensions;
    /// May be given only the first 512 bytes of a file.
    std::function<bool(const InputFile&)> recognises;
    std::function<std::unique_ptr<ImageReader>(const InputFile&)> open;
    /// Both are empty for a format that is only read. The stream is empty at the start; `write` may seek and read in
    /// it.
    std::vector<std::string> writtenExtensions;
    std::function<void(const Image&, std::iostream&)> write;
    /// In place of `write`, for a format that is a folder. It must replace what is there only when it is complete.
    std::function<void(const Image&, const std::filesystem::path&)> writeFolder;
    /// Such a format is asked before TIFF.
    bool mayStartLikeTiff = false;
};

/// The length of the longest of `extensions` with which the name of `path` ends, in any letter case; 0 for none.
std::size_t extensionLength(const std::filesystem::path& path, const std::vector<std::string>& extensions);
inline bool hasExtension(const std::filesystem::path& path, const std::vector<std::string>& extensions) {
    return extensionLength(path, extensions) > 0;
}

/// TIFF comes first.
std::span<const ImageFormat> imageFormats();
/// Whether `path` is a folder that a format reads as one file.
bool isImageFolder(const std::filesystem::path& path);
/// Null if no format recognises the file. Throws an `Error` that names a file that is damaged or not supported.
std::unique_ptr<ImageReader> openImage(const InputFile& file, std::span<const ImageFormat> formats = imageFormats());

/// The `open` of a format that cannot read part of a file: it decodes all pages, as `makeImage` takes them, and crops.
decltype(ImageFormat::open) decodeAndCrop(ImageSeries (*describe)(std::string_view, ReadDiagnostics&),
                                          std::vector<cv::Mat> (*decode)(std::string_view, ReadDiagnostics&));

} // namespace gyxel
