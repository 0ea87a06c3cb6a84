#pragma once

#include "core/files/reader/open_options.h"

// Opening an image as the user names it: by its path and its options.

namespace gyxel {

/// A reader for `file`, by the options `raw` and `stack`, else by a converter for its extension, else by its content.
/// Null if it is no image that can be read. Throws an `Error` that names the file.
std::unique_ptr<ImageReader> openNamedImage(const InputFile& file, const OpenOptions& options);
/// The part of the image that `options` name. Throws an `Error` that names the file.
Image readNamedImage(ImageReader& reader, const OpenOptions& options);
/// What `readNamedImage` would give, with its kind and with one level. It decodes no pixels if the file's description
/// settles the kind, and of a large image only a small box if that settles it.
ImageSeries describeNamedImage(ImageReader& reader, const OpenOptions& options);
/// The same for an image in memory.
ImageSeries descriptionOf(const Image& image);
/// "512×512, 2 channels, 9 slices".
std::string describeSeries(const ImageSeries& series);

/// The middle slice of a series, at the smallest level that is `width` wide or more. Of a very large one, the centre.
Image readPreview(ImageReader& reader, int series, int width);

/// The number of pixels on all pages of the part that `options` name, and the bytes that they take. Decodes nothing.
double pixelCountOf(const ImageReader& reader, const OpenOptions& options);
double byteCountOf(const ImageReader& reader, const OpenOptions& options);

/// Whether the extension is one that files with no header usually have.
bool hasRawExtension(const std::filesystem::path& path);

} // namespace gyxel
