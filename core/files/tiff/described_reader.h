#pragma once

#include "core/files/tags/tiff_metadata.h"

#include <memory>

namespace gyxel {

/// A reader for a TIFF whose planes OME-XML or Micro-Manager's index locates. It has the series that lie in this file,
/// wholly or in part. Null for any other TIFF, and also if the description cannot be followed: then a warning is added
/// to `diagnostics`, and `fallback` says how to read the pages of this file alone.
std::unique_ptr<ImageReader> openDescribedTiff(const InputFile& file, const std::vector<TagDirectory>& directories,
                                               std::optional<TiffMetadata>& fallback, ReadDiagnostics& diagnostics);

} // namespace gyxel
