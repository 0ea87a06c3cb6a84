#pragma once

#include "core/files/zarr/zarr_array.h"

namespace gyxel {

/// One image of a store, with an array for each level.
struct ZarrImage {
    ImageSeries series;
    std::vector<ZarrArray> levels;
};

/// The image that an entry of `multiscales` in `group` describes. Throws `Error`.
ZarrImage readMultiscale(const std::filesystem::path& root, const ZarrNode& group, const ZarrJson& multiscale,
                         ReadDiagnostics& diagnostics);
/// An array that has no OME description. Throws `Error`.
ZarrImage readPlainArray(const ZarrNode& node, ReadDiagnostics& diagnostics);

} // namespace gyxel
