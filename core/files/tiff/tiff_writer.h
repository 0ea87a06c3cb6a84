#pragma once

#include "core/values/image.h"

#include <iosfwd>

namespace gyxel {

/// All of `image`, deflated, in the form that ImageJ reads. It holds one compressed page in memory at a time, and gives
/// the same bytes on every run.
void writeTiff(const Image& image, std::iostream& file);
/// The same, described by OME-XML.
void writeOmeTiff(const Image& image, std::iostream& file);

} // namespace gyxel
