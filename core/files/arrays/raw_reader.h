#pragma once

#include "core/files/reader/open_options.h"

namespace gyxel {

/// Reads a file that has no header. Throws `Error` if it is too short for `layout`, and warns if it is longer.
std::unique_ptr<ImageReader> openRaw(const InputFile& file, const RawLayout& layout);

} // namespace gyxel
