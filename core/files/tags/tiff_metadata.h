#pragma once

#include "core/files/reader/image_reader.h"
#include "core/files/tags/directory.h"
#include "core/files/tags/value_function.h"

namespace gyxel {

/// What a reader does with a palette and with min-is-white. In measured data they only say how to show the values.
enum class TiffTables { Apply, IgnorePalette, Ignore };

/// What the first page of a TIFF says about all its pages.
struct TiffMetadata {
    /// Without sizes, and not yet checked against the pages.
    ImageSeries series;
    TiffTables tables = TiffTables::Apply;
    bool fromImageJ = false;
    bool smallerPagesAreLevels = false;
    /// ImageJ's or MetaMorph's count of pages.
    int imageCount = 1;
    /// Channels × slices × frames; 0 if the file states no axes.
    double axesProduct = 0;
    /// How many pages of one channel follow each other before the next channel starts.
    int channelRun = 1;
    /// Whether the frame changes faster than the slice.
    bool framesFirst = false;
    std::optional<ValueFunction> valueFunction;
};

/// Facts that make no sense are left out. Throws `Error` if a tag lies outside the file.
TiffMetadata readTiffMetadata(const TagDirectory& tags, ReadDiagnostics& diagnostics);
/// The same for a description that ImageJ, SCIFIO or Gyxel wrote; nothing for any other.
std::optional<TiffMetadata> readImageJMetadata(const TagDirectory& tags);
/// The pixel size that the resolution tags give, if they count pixels per `unit`.
std::optional<Calibration> resolutionIn(const TagDirectory& tags, std::string_view unit);
/// The same in inches or centimetres, whichever the tags state.
std::optional<Calibration> printResolutionOf(const TagDirectory& tags);

} // namespace gyxel
