#include "core/files/tags/tiff_metadata.h"

#include "core/base/text.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/units.h"

#include <algorithm>
#include <climits>
#include <cmath>

namespace gyxel {
namespace {

Calibration imageJCalibration(const TagDirectory& tags, const Properties& description) {
    const std::string unit = canonicalUnit(description.text("unit"));
    auto scale = unit == "px" ? std::nullopt : resolutionIn(tags, unit);
    // Micro-Manager counts pixels per centimetre and names another unit. ImageJ converts exactly this case.
    constexpr int centimetre = 3;
    if (scale && description.text("unit") == "um" && tags.integer(Tag::ResolutionUnit, 0) == centimetre)
        scale = calibrationFromResolution(1e-4 / scale->pixelWidth, 1e-4 / scale->pixelHeight, unit);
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

/// The last entry of each channel's table. ImageJ's data is a header of (type, count) pairs, and then those items.
Palette imageJChannelColours(const TagDirectory& tags) {
    constexpr std::uint64_t magic = 0x494A494A;
    constexpr std::uint64_t tables = 0x6C757473;
    const std::vector<std::uint64_t> lengths = tags.integers(Tag::ImageJByteCounts);
    const ByteView data = tags.raw(Tag::ImageJData);
    if (lengths.empty() || !data.holds(0, std::max<std::uint64_t>(lengths[0], 4)) || data.number(0, 4) != magic)
        return {};
    Palette colours;
    std::uint64_t start = lengths[0];
    for (std::uint64_t pair = 4, item = 1; pair + 8 <= lengths[0]; pair += 8) {
        for (std::uint64_t left = data.number(pair + 4, 4); left > 0 && item < lengths.size(); --left) {
            if (data.number(pair, 4) == tables && lengths[item] == 768 && data.holds(start, 768))
                colours.push_back({data.get<std::uint8_t>(start + 255), data.get<std::uint8_t>(start + 511),
                                   data.get<std::uint8_t>(start + 767)});
            start += lengths[item++];
        }
    }
    return colours;
}

std::optional<ValueFunction> imageJFunction(const Properties& description) {
    constexpr int none = 20;
    ValueFunction function{description.wholeNumber("cf").value_or(none), {}, description.text("zeroclip") == "true"};
    while (const auto coefficient = description.number("c" + std::to_string(function.coefficients.size())))
        function.coefficients.push_back(*coefficient);
    return function.number == none ? std::nullopt : std::optional(function);
}

/// `order` holds c, z and t, from the axis that changes fastest.
void setPageOrder(const std::string& order, TiffMetadata& metadata) {
    if (!std::ranges::is_permutation(order, std::string_view("czt")))
        return;
    const Axes& axes = metadata.series.axes;
    const std::int64_t run = std::int64_t{order.find('z') < order.find('c') ? axes.slices : 1} *
                             (order.find('t') < order.find('c') ? axes.frames : 1);
    metadata.channelRun = static_cast<int>(std::min<std::int64_t>(run, INT_MAX));
    metadata.framesFirst = order.find('t') < order.find('z');
}

/// SCIFIO lists its axes in the order of the pages, each with a scale and a unit.
void readScifioAxes(const Properties& description, TiffMetadata& metadata) {
    const std::vector<std::string> axes = splitText(description.text("axes"), ',');
    const auto field = [&](const char* key, const char* axis) {
        const std::vector<std::string> fields = splitText(description.text(key), ',');
        const auto index = static_cast<std::size_t>(std::ranges::find(axes, axis) - axes.begin());
        return index < std::min(fields.size(), axes.size()) && fields[index] != "null" ? fields[index] : "";
    };
    const auto scale = [&](const char* axis) { return parseReal(field("scales", axis)).value_or(0); };
    const std::string unit = canonicalUnit(field("units", "X"));
    const auto length = [&](const char* axis) {
        return convertLength(scale(axis), canonicalUnit(field("units", axis)), unit);
    };
    Calibration& calibration = metadata.series.calibration;
    calibration = validCalibration(scale("X"), length("Y").value_or(0), unit).value_or(Calibration{});
    if (calibration.hasScale())
        calibration.pixelDepth = length("Z");
    if (!field("units", "Time").empty())
        calibration.frameInterval = inSeconds(scale("Time"), field("units", "Time"));
    std::string order;
    for (const std::string& axis : splitText(description.text("axes") + ",Channel,Z,Time", ',')) {
        const std::string letter = lowerCase(axis.substr(0, 1));
        if ((axis == "Channel" || axis == "Z" || axis == "Time") && order.find(letter) == std::string::npos)
            order += letter;
    }
    setPageOrder(order, metadata);
}

} // namespace

std::optional<TiffMetadata> readImageJMetadata(const TagDirectory& tags) {
    const std::string_view text = tags.text(Tag::Description);
    const bool fromScifio = text.starts_with("SCIFIO=");
    if (!fromScifio && !text.starts_with("ImageJ="))
        return std::nullopt;
    const Properties description(text);
    TiffMetadata metadata{.tables = TiffTables::Ignore, .fromImageJ = true, .imageCount = description.count("images")};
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
    if (channels > 1 && description.text("mode") != "grayscale")
        series.acquisition.channelColours = imageJChannelColours(tags);
    constexpr int maxChannels = 1 << 16;
    if (channels > 1 && channels <= maxChannels)
        series.axes.channels = numberedChannels(channels);
    metadata.valueFunction = imageJFunction(description);
    setPageOrder(lowerCase(description.text("order")), metadata);
    if (fromScifio && !description.text("scales").empty())
        readScifioAxes(description, metadata);
    return metadata;
}

} // namespace gyxel
