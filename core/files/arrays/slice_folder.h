#pragma once

#include "core/files/reader/image_reader.h"

namespace gyxel {

/// Reads the images in a folder as the slices of one, in natural order. Files whose names differ only in their numbers
/// form a series, and the longest comes first. DICOM files are ordered by their positions instead. Throws `Error`.
std::unique_ptr<ImageReader> openSliceFolder(const InputFile& folder);

} // namespace gyxel
