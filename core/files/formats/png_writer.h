#pragma once

#include "core/values/image.h"

#include <iosfwd>

namespace gyxel {

/// Throws an `Error` that names TIFF for a stack, and for values that are not whole numbers from 0 to 65535.
void writePng(const Image& image, std::ostream& file);

} // namespace gyxel
