#pragma once

#include "core/files/tags/annotation.h"
#include "core/files/tags/directory.h"

namespace gyxel {

/// What Gyxel, ImageJ, OME, FEI or Zeiss wrote on the first page of a TIFF.
struct TiffNotes {
    Annotation annotation;
    /// ImageJ's files keep their stored values, whatever their tables show.
    bool fromImageJ = false;
    /// How many pages the description promises.
    int pageCount = 1;
    /// How many pages of one channel follow each other before the next channel starts.
    int channelRun = 1;
    std::optional<Calibration> printResolution;
};

/// Notes that make no sense are left out. Throws `Error` if they lie outside the file.
TiffNotes readTiffNotes(const TagDirectory& tags);

} // namespace gyxel
