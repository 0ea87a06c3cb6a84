#pragma once

#include "core/files/reader/image_reader.h"

namespace gyxel {

/// Reads a DICOM file, or the DICOM files in a folder. Throws `Error`.
std::unique_ptr<ImageReader> openDicom(const InputFile& file);

} // namespace gyxel
