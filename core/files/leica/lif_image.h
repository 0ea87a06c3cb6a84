#pragma once

#include "core/files/strided/strided_reader.h"
#include "core/files/tags/xml.h"

namespace gyxel {

struct LifImage {
    ImageSeries series;
    StridedImage layout;
};

/// What an `ImageDescription` element says of the pixels in `memory`. Nothing if their type cannot be read.
/// Throws `Error` for a description that makes no sense.
std::optional<LifImage> describeLifImage(const XmlElement& description, std::string_view memory,
                                         ReadDiagnostics& diagnostics);

} // namespace gyxel
