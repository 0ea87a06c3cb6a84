#pragma once

#include "core/files/reader/image_reader.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/directory.h"

namespace gyxel {

/// What an instrument states about a picture.
struct InstrumentScale {
    std::optional<Calibration> calibration;
    std::optional<int> dataBarRows;
};

/// Gives a series with no scale the pixel size and the data bar from the tags of FEI, Zeiss, Tescan, Olympus, TVIPS,
/// JEOL, Gatan or Aperio.
void addInstrumentScale(const TagDirectory& tags, ImageSeries& series, ReadDiagnostics& diagnostics);
/// Tescan writes the same lines into a tag and into a side file.
InstrumentScale tescanScale(const Properties& settings);
bool isAperioSlide(const TagDirectory& tags);

} // namespace gyxel
