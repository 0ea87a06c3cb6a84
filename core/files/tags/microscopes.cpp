#include "core/files/tags/microscopes.h"

#include "core/base/text.h"
#include "core/files/tags/ome.h"
#include "core/files/tags/units.h"

#include <bit>

namespace gyxel {
namespace {

std::optional<Calibration> resolutionIn(const TagDirectory& tags, std::string_view unit) {
    const double x = tags.number(Tag::XResolution).value_or(0);
    return calibrationFromResolution(x, tags.number(Tag::YResolution).value_or(x), unit);
}

std::optional<Calibration> imageJCalibration(const TagDirectory& tags, const Properties& description) {
    const std::string unit = canonicalUnit(description.text("unit"));
    auto calibration = unit == "px" ? std::nullopt : resolutionIn(tags, unit);
    const auto across = metresPer(unit);
    const auto down = metresPer(canonicalUnit(description.text("yunit")));
    if (calibration && across && down)
        return validCalibration(calibration->pixelWidth, calibration->pixelHeight * (*down / *across), unit);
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

TiffNotes imageJNotes(const TagDirectory& tags, const Properties& description) {
    TiffNotes notes{readAnnotation(description), true, description.count("images")};
    Annotation& annotation = notes.annotation;
    if (annotation.kind)
        return notes;
    annotation.calibration = imageJCalibration(tags, description);
    annotation.palette = imageJPalette(tags);
    constexpr int mostChannels = 1 << 16;
    if (const int channels = description.count("channels"); channels > 1 && channels <= mostChannels)
        annotation.channels = numberedChannels(channels);
    return notes;
}

} // namespace

TiffNotes readTiffNotes(const TagDirectory& tags) {
    const std::string_view description = tags.text(Tag::Description);
    TiffNotes notes;
    if (description.starts_with("ImageJ="))
        notes = imageJNotes(tags, Properties(description));
    else if (description.find("OME") != std::string_view::npos)
        notes = readOmeNotes(description);

    auto& calibration = notes.annotation.calibration;
    for (const auto read : {feiCalibration, zeissSemCalibration, zeissLsmCalibration}) {
        if (!calibration)
            calibration = read(tags);
    }
    constexpr double inch = 2;
    constexpr double centimetre = 3;
    const double unit = tags.number(Tag::ResolutionUnit).value_or(inch);
    if (!calibration && (unit == inch || unit == centimetre))
        notes.printResolution = resolutionIn(tags, unit == inch ? "inch" : "cm");
    return notes;
}

} // namespace gyxel
