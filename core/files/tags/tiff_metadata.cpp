#include "core/files/tags/tiff_metadata.h"

#include "core/base/text.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/units.h"

#include <bit>
#include <cmath>

namespace gyxel {
namespace {

std::optional<Calibration> resolutionIn(const TagDirectory& tags, std::string_view unit) {
    const double x = tags.number(Tag::XResolution).value_or(0);
    return calibrationFromResolution(x, tags.number(Tag::YResolution).value_or(x), unit);
}

Calibration imageJCalibration(const TagDirectory& tags, const Properties& description) {
    const std::string unit = canonicalUnit(description.text("unit"));
    auto scale = unit == "px" ? std::nullopt : resolutionIn(tags, unit);
    const auto across = metresPer(unit);
    const auto down = metresPer(canonicalUnit(description.text("yunit")));
    if (scale && across && down)
        scale = validCalibration(scale->pixelWidth, scale->pixelHeight * (*down / *across), unit);
    Calibration calibration = scale.value_or(Calibration{});
    // Without a unit the pixel width is taken as 1, so the spacing is given in pixel widths too.
    const double spacing =
        std::abs(description.number("spacing").value_or(0)) * (scale ? 1 : tags.number(Tag::XResolution).value_or(1));
    const std::string zUnit = description.text("zunit");
    calibration.pixelDepth = convertLength(spacing, zUnit.empty() ? unit : canonicalUnit(zUnit), calibration.unit);
    calibration.frameInterval = inSeconds(description.number("finterval").value_or(0), description.text("tunit"));
    return calibration;
}

/// The table of a 16-bit or float image, which libtiff drops because it has 256 entries.
Palette imageJPalette(const TagDirectory& tags) {
    const ByteView map = tags.raw(Tag::ColourMap);
    constexpr std::size_t entries = 256;
    Palette palette(map.bytes.size() == entries * 6 ? entries : 0);
    for (std::size_t i = 0; i < palette.size() * 3; ++i)
        palette[i % entries][i / entries] = static_cast<std::uint8_t>(map.number(2 * i, 2) >> 8);
    return palette;
}

std::optional<Calibration> feiCalibration(const TagDirectory& tags) {
    for (const Tag tag : {Tag::FeiHelios, Tag::FeiSfeg}) {
        const Properties settings(tags.text(tag));
        if (const auto width = settings.number("PixelWidth"))
            return calibrationFromMetres(*width, settings.number("PixelHeight").value_or(*width));
    }
    return std::nullopt;
}

/// SmartSEM writes lines such as "Image Pixel Size = 2.233 nm".
std::optional<Calibration> zeissSemCalibration(const TagDirectory& tags) {
    const Properties settings(tags.raw(Tag::ZeissSem).bytes);
    for (const char* key : {"Image Pixel Size", "Pixel Size"}) {
        const std::string setting = settings.text(key);
        const std::size_t end = setting.find_first_not_of("0123456789.eE+-");
        const auto size = parseReal(setting.substr(0, end));
        if (size && end != std::string::npos && metresPer(canonicalUnit(setting.substr(end))))
            return validCalibration(*size, *size, setting.substr(end));
    }
    return std::nullopt;
}

std::optional<Calibration> zeissLsmCalibration(const TagDirectory& tags) {
    constexpr std::uint64_t voxelSizes = 40;
    const ByteView info = tags.raw(Tag::ZeissLsm);
    if (!info.holds(voxelSizes, 16))
        return std::nullopt;
    return calibrationFromMetres(std::bit_cast<double>(info.number(voxelSizes, 8)),
                                 std::bit_cast<double>(info.number(voxelSizes + 8, 8)));
}

TiffMetadata imageJMetadata(const TagDirectory& tags, const Properties& description) {
    TiffMetadata metadata{.fromImageJ = true, .imageCount = description.count("images")};
    ImageSeries& series = metadata.series;
    readAnnotation(description, series);
    const int channels = description.count("channels");
    series.axes.slices = description.count("slices");
    series.axes.frames = description.count("frames");
    if (const double product = static_cast<double>(channels) * series.axes.slices * series.axes.frames; product > 1)
        metadata.axesProduct = product;
    if (series.kind)
        return metadata;
    series.calibration = imageJCalibration(tags, description);
    series.palette = imageJPalette(tags);
    constexpr int maxChannels = 1 << 16;
    if (channels > 1 && channels <= maxChannels)
        series.axes.channels = numberedChannels(channels);
    return metadata;
}

} // namespace

TiffMetadata readTiffMetadata(const TagDirectory& tags) {
    const std::string_view description = tags.text(Tag::Description);
    TiffMetadata metadata;
    if (description.starts_with("ImageJ="))
        metadata = imageJMetadata(tags, Properties(description));
    else if (description.find("OME") != std::string_view::npos)
        metadata = readOmeMetadata(description);

    Calibration& calibration = metadata.series.calibration;
    for (const auto read : {feiCalibration, zeissSemCalibration, zeissLsmCalibration}) {
        if (const auto scale = calibration.hasScale() ? std::nullopt : read(tags))
            calibration = {scale->pixelWidth, scale->pixelHeight, scale->unit, std::nullopt, calibration.frameInterval};
    }
    constexpr double inch = 2;
    constexpr double centimetre = 3;
    const double unit = tags.number(Tag::ResolutionUnit).value_or(inch);
    if (!calibration.hasScale() && (unit == inch || unit == centimetre))
        metadata.series.printResolution = resolutionIn(tags, unit == inch ? "inch" : "cm");
    return metadata;
}

} // namespace gyxel
