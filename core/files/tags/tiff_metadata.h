#pragma once

#include "core/files/reader/image_reader.h"
#include "core/files/tags/directory.h"

namespace gyxel {

/// What Gyxel, ImageJ, OME, FEI or Zeiss wrote on the first page of a TIFF.
struct TiffMetadata {
    /// Without sizes, and not yet checked against the pages.
    ImageSeries series;
    /// ImageJ's files keep their stored values, whatever their tables show.
    bool fromImageJ = false;
    /// ImageJ's count of pages.
    int imageCount = 1;
    /// Channels × slices × frames; 0 if the file states no axes.
    double axesProduct = 0;
    /// How many pages of one channel follow each other before the next channel starts.
    int channelRun = 1;
    /// Whether the frame changes faster than the slice.
    bool framesFirst = false;
};

/// Facts that make no sense are left out. Throws `Error` if a tag lies outside the file.
TiffMetadata readTiffMetadata(const TagDirectory& tags);
/// The pixel size and the axes of the first image in an OME-XML document; nothing for any other text.
TiffMetadata readOmeMetadata(std::string_view xml);

} // namespace gyxel
