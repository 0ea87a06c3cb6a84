#include "core/files/tags/instrument_scale.h"

#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/files/tags/tiff_metadata.h"
#include "core/files/tags/units.h"
#include "core/files/tags/xml.h"

#include <cmath>

namespace gyxel {
namespace {

double textAsNumber(const XmlElement& element) {
    return parseReal(trim(element.text)).value_or(0);
}

XmlElement parseSettings(std::string_view xml, ReadDiagnostics& diagnostics) {
    try {
        return parseXml(xml);
    } catch (const Error&) {
        diagnostics.warn("The instrument's settings in the file are damaged, so the image has no scale; set one with "
                         "calibrate.");
        return {};
    }
}

InstrumentScale feiScale(const TagDirectory& tags, ReadDiagnostics& diagnostics) {
    const Properties settings(tags.text(tags.has(Tag::FeiHelios) ? Tag::FeiHelios : Tag::FeiSfeg));
    const cv::Size scanned(settings.wholeNumber("ResolutionX").value_or(0),
                           settings.wholeNumber("ResolutionY").value_or(0));
    InstrumentScale scale;
    if (const auto width = settings.number("PixelWidth")) {
        scale.calibration = calibrationFromMetres(*width, settings.number("PixelHeight").value_or(*width));
    } else if (const auto field = settings.number("HFW"); field && !scanned.empty()) {
        const double across = *field / scanned.width;
        const auto fieldHeight = settings.number("VFW");
        scale.calibration = calibrationFromMetres(across, fieldHeight ? *fieldHeight / scanned.height : across);
    }
    if (scanned.empty())
        return scale;
    // DatabarHeight is stated even where the picture was saved without its bar.
    if (scanned.width == tags.size().width)
        scale.dataBarRows = std::max(tags.size().height - scanned.height, 0);
    else if (scale.calibration)
        diagnostics.warn("The microscope scanned " + std::to_string(scanned.width) +
                         " columns, but the picture has another width. If it was resized, its scale is wrong; check "
                         "it against the scale bar, and correct it with calibrate.");
    return scale;
}

/// Phenom's desktop microscopes and Thermo Fisher's newer programs write XML.
InstrumentScale feiXmlScale(const TagDirectory& tags, ReadDiagnostics& diagnostics) {
    if (!tags.has(Tag::FeiXml))
        return {};
    const XmlElement root = parseSettings(tags.text(Tag::FeiXml), diagnostics);
    const auto metres = [&](const char* phenom, const char* other) {
        const XmlElement& size = root.child(root.name == "FeiImage" ? phenom : other);
        return textAsNumber(size) * metresPer(canonicalUnit(size.attribute("unit"))).value_or(0);
    };
    return {calibrationFromMetres(metres("pixelWidth", "BinaryResult/PixelSize/X"),
                                  metres("pixelHeight", "BinaryResult/PixelSize/Y")),
            parseCount(root.child("databarHeight").text)};
}

/// SmartSEM writes some bare numbers, and then lines such as "Image Pixel Size = 2.233 nm". The fourth number, in
/// metres, and "Pixel Size" hold for a screen of 1024 columns, whatever the width of the picture.
InstrumentScale zeissSemScale(const TagDirectory& tags, ReadDiagnostics& /*diagnostics*/) {
    const std::string_view text = tags.raw(Tag::ZeissSem).bytes;
    if (text.empty() || tags.size().empty())
        return {};
    const Properties settings(text);
    const auto sizeIn = [&](const char* key) {
        const std::string setting = settings.text(key);
        const std::size_t end = std::min(setting.find_first_not_of("0123456789.eE+-"), setting.size());
        const double size = parseReal(setting.substr(0, end)).value_or(0);
        const std::string unit = canonicalUnit(setting.substr(end));
        return metresPer(unit) ? validCalibration(size, size, unit) : std::nullopt;
    };
    if (const auto stated = sizeIn("Image Pixel Size"))
        return {stated};
    const std::vector<std::string> lines = splitText(text.substr(0, 200), '\n');
    auto onScreen = validSize(lines.size() > 4 ? parseReal(trim(lines[3])).value_or(0) : 0);
    if (const auto shown = sizeIn("Pixel Size"); shown && !onScreen)
        onScreen = shown->pixelWidth * *metresPer(shown->unit);
    const double size = onScreen.value_or(0) * 1024 / tags.size().width;
    return {calibrationFromMetres(size, size)};
}

InstrumentScale tescanTagScale(const TagDirectory& tags, ReadDiagnostics& /*diagnostics*/) {
    // The lines lie among binary blocks.
    const std::string_view bytes = tags.raw(Tag::Tescan).bytes;
    std::string lines;
    for (const char* key : {"PixelSizeX=", "PixelSizeY=", "ImageStripSize="}) {
        const std::string_view rest = bytes.substr(std::min(bytes.find(key), bytes.size()));
        lines.append(rest.substr(0, rest.find_first_of(std::string_view("\r\n\0", 3)))).append("\n");
    }
    return tescanScale(Properties(lines));
}

/// The structure that a tag holds, or to which it points with a single offset.
ByteView structureOf(const TagDirectory& tags, Tag tag) {
    const ByteView value = tags.raw(tag);
    if (value.bytes.size() != 4)
        return {value.bytes};
    return {tags.file().bytes.substr(std::min<std::uint64_t>(value.number(0, 4), tags.file().bytes.size()))};
}

/// A header of 60 bytes is followed by entries of a type, a count and an offset. Type 1 holds a power of ten and the
/// pixel size.
InstrumentScale olympusScale(const TagDirectory& tags, ReadDiagnostics& /*diagnostics*/) {
    const ByteView header = structureOf(tags, Tag::OlympusSis);
    if (!header.bytes.starts_with("SIS0"))
        return {};
    const ByteView file{tags.file().bytes};
    for (std::uint64_t i = 0; i < header.number(58, 2); ++i) {
        if (header.number(60 + 8 * i, 2) != 1)
            continue;
        const std::uint64_t data = header.number(64 + 8 * i, 4);
        const double unit = std::pow(10.0, file.get<std::int16_t>(data + 10));
        const double width = file.get<double>(data + 12) * unit;
        // An image with no calibration states one metre.
        return {width == 1 ? std::nullopt : calibrationFromMetres(width, file.get<double>(data + 20) * unit)};
    }
    return {};
}

std::optional<Calibration> resolutionTimes(const TagDirectory& tags, double factor) {
    const auto printed = printResolutionOf(tags);
    if (!printed)
        return std::nullopt;
    const double metres = *metresPer(printed->unit) * factor;
    return calibrationFromMetres(printed->pixelWidth * metres, printed->pixelHeight * metres);
}

/// In version 2, a second header follows the first, with the size in nm. Otherwise the resolution tags hold the true
/// scale.
InstrumentScale tvipsScale(const TagDirectory& tags, ReadDiagnostics& /*diagnostics*/) {
    const ByteView header = structureOf(tags, Tag::Tvips);
    constexpr std::uint64_t second = 244;
    constexpr std::uint64_t magicAt = second + 6064;
    if (header.holds(magicAt, 4) && header.number(0, 4) == 2 && header.number(magicAt, 4) == 0xAAAAAAAA)
        return {
            calibrationFromMetres(header.get<float>(second + 2724) * 1e-9, header.get<float>(second + 2728) * 1e-9)};
    const bool countsCentimetres = tags.integer(Tag::ResolutionUnit, 0) == 3;
    return {header.holds(0, 4) && header.number(0, 4) == 1 && countsCentimetres ? resolutionTimes(tags, 1)
                                                                                : std::nullopt};
}

/// SightX states the size of a pixel on the film, and the magnification or the camera length.
InstrumentScale jeolScale(const TagDirectory& tags, ReadDiagnostics& diagnostics) {
    const std::string_view description = tags.text(Tag::Description);
    if (description.substr(0, 200).find("<TemReporter") == std::string_view::npos)
        return {};
    const XmlElement root = parseSettings(description, diagnostics);
    const XmlElement& imaging = root.child("ImageFormingSystem");
    const std::string mode = root.child("Eos/EosMode").text + " " + imaging.child("ModeString").text;
    const auto setting = validSize(textAsNumber(imaging.child("SelectorValue")));
    if (setting && mode == "eosTEM MAG")
        return {resolutionTimes(tags, 1 / *setting)};
    const auto film = printResolutionOf(tags);
    const auto lengthUnit = metresPer(canonicalUnit(imaging.child("SelectorUnitString").text));
    const auto volts = validSize(textAsNumber(root.child("ElectronGun/AccelerationVoltage")));
    if (!setting || !film || !lengthUnit || !volts || mode != "eosTEM DIFF")
        return {};
    const double wavelengthInNm = 1.2264259 / std::sqrt(*volts * (1 + 0.978476e-6 * *volts));
    const double factor = *metresPer(film->unit) / (*setting * *lengthUnit * wavelengthInNm);
    return {validCalibration(film->pixelWidth * factor, film->pixelHeight * factor, "1/nm")};
}

InstrumentScale gatanScale(const TagDirectory& tags, ReadDiagnostics& /*diagnostics*/) {
    const auto unitOf = [&](Tag tag) { return canonicalUnit(asUtf8(tags.text(tag))); };
    const std::string unit = unitOf(Tag::GatanXUnit);
    const auto length = [&](Tag scale, Tag unitTag) {
        return convertLength(tags.number(scale).value_or(0), unitOf(unitTag), unit);
    };
    auto calibration = validCalibration(tags.number(Tag::GatanXScale).value_or(0),
                                        length(Tag::GatanYScale, Tag::GatanYUnit).value_or(0), unit);
    if (!calibration || unit == "px")
        return {};
    calibration->pixelDepth = length(Tag::GatanZScale, Tag::GatanZUnit);
    return {calibration};
}

InstrumentScale aperioScale(const TagDirectory& tags, ReadDiagnostics& /*diagnostics*/) {
    if (!isAperioSlide(tags))
        return {};
    const double size = Properties(join(splitText(tags.text(Tag::Description), '|'), "\n")).number("MPP").value_or(0);
    return {validCalibration(size, size, "µm")};
}

/// For a page that another program has taken out of an LSM file.
InstrumentScale lsmTagScale(const TagDirectory& tags, ReadDiagnostics& /*diagnostics*/) {
    const ByteView info = tags.raw(Tag::ZeissLsm);
    return {info.holds(40, 16) ? calibrationFromMetres(info.get<double>(40), info.get<double>(48)) : std::nullopt};
}

} // namespace

InstrumentScale tescanScale(const Properties& settings) {
    const double width = settings.number("PixelSizeX").value_or(0);
    return {calibrationFromMetres(width, settings.number("PixelSizeY").value_or(width)),
            settings.wholeNumber("ImageStripSize")};
}

bool isAperioSlide(const TagDirectory& tags) {
    return tags.text(Tag::Description).starts_with("Aperio") && tags.has(Tag::TileWidth);
}

void addInstrumentScale(const TagDirectory& tags, ImageSeries& series, ReadDiagnostics& diagnostics) {
    for (const auto read : {feiScale, feiXmlScale, zeissSemScale, tescanTagScale, olympusScale, tvipsScale, jeolScale,
                            gatanScale, aperioScale, lsmTagScale}) {
        if (series.calibration.hasScale())
            return;
        InstrumentScale scale = read(tags, diagnostics);
        if (scale.dataBarRows)
            series.acquisition.dataBarRows = scale.dataBarRows;
        if (scale.calibration) {
            scale.calibration->frameInterval = series.calibration.frameInterval;
            series.calibration = *scale.calibration;
        }
    }
}

} // namespace gyxel
