#include "core/files/tags/tiff_metadata.h"

#include "core/files/tags/instrument_scale.h"
#include "core/files/tags/units.h"

namespace gyxel {

std::optional<Calibration> resolutionIn(const TagDirectory& tags, std::string_view unit) {
    const double x = tags.number(Tag::XResolution).value_or(0);
    return calibrationFromResolution(x, tags.number(Tag::YResolution).value_or(x), unit);
}

std::optional<Calibration> printResolutionOf(const TagDirectory& tags) {
    constexpr int inch = 2;
    constexpr int centimetre = 3;
    const int unit = tags.integer(Tag::ResolutionUnit, inch);
    return unit == inch || unit == centimetre ? resolutionIn(tags, unit == inch ? "inch" : "cm") : std::nullopt;
}

TiffMetadata readTiffMetadata(const TagDirectory& tags, ReadDiagnostics& diagnostics) {
    TiffMetadata metadata = readImageJMetadata(tags).value_or(TiffMetadata{});
    addInstrumentScale(tags, metadata.series, diagnostics);
    metadata.series.printResolution = printResolutionOf(tags);
    metadata.smallerPagesAreLevels = isAperioSlide(tags);
    if (metadata.fromImageJ)
        return metadata;
    // SmartSEM gives some grey values a colour, for its annotations.
    if (tags.has(Tag::ZeissSem))
        metadata.tables = TiffTables::IgnorePalette;
    // The tag counts one rational for each plane.
    const std::size_t planes = tags.raw(Tag::MetaMorphPlanes).bytes.size() / 8;
    metadata.imageCount = static_cast<int>(std::clamp<std::size_t>(planes, 1, 1 << 24));
    return metadata;
}

} // namespace gyxel
