#pragma once

#include "core/files/bytes/input_file.h"

namespace gyxel {

/// For a file that no reader recognises. If its first bytes or its extension are those of a known image format, throws
/// an `Error` that names the format and a way out.
void refuseKnownFormat(const InputFile& file);

} // namespace gyxel
