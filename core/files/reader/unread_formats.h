#pragma once

#include "core/files/bytes/input_file.h"

namespace gyxel {

/// For a file that no reader recognises. If its first bytes or its extension are those of a known image format, throws
/// an `Error` that names the format and a way out.
void refuseKnownFormat(const InputFile& file);
/// The same for a file that starts like a TIFF, if its extension tells that the first page is only a preview.
void refusePreviewTiff(const InputFile& file);

} // namespace gyxel
