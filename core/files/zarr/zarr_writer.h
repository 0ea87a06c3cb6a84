#pragma once

#include "core/values/image.h"

#include <filesystem>

namespace gyxel {

/// OME-Zarr 0.4, with a pyramid that halves x and y until both are 256 or less. The levels of grey and colour images
/// are means; those of other kinds take every other pixel. The store is written beside `path` and then renamed. It
/// replaces only another Zarr store or an empty folder. Throws an `Error` that names `path`.
void writeOmeZarr(const Image& image, const std::filesystem::path& path);

} // namespace gyxel
