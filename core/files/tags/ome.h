#pragma once

#include "core/files/tags/microscopes.h"

namespace gyxel {

/// Pixel size and channels of the first image in an OME-XML document; nothing for any other text.
TiffNotes readOmeNotes(std::string_view xml);

} // namespace gyxel
