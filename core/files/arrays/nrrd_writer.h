#pragma once

#include "core/values/image.h"

#include <iosfwd>

namespace gyxel {

/// Raw samples after a header. The dimensions are colour, x, y, channel, z and time, where the image has them.
void writeNrrd(const Image& image, std::iostream& file);

} // namespace gyxel
