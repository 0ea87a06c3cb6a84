#include "core/files/tags/annotation.h"

#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/files/tags/colour_numbers.h"
#include "core/files/tags/units.h"

namespace gyxel {
namespace {

std::optional<unsigned> escapeAt(std::string_view text) {
    return text.size() >= 6 && text.starts_with("\\u") ? parseHexadecimal(text.substr(2, 4)) : std::nullopt;
}

std::string unescaped(std::string_view text) {
    std::u16string units;
    while (!text.empty()) {
        const auto escape = escapeAt(text);
        const std::string_view part = text.substr(0, escape ? 6 : text.find('\\', 1));
        units += escape ? std::u16string(1, static_cast<char16_t>(*escape)) : toUtf16(part);
        text.remove_prefix(part.size());
    }
    return fromUtf16(units);
}

template <class Enum>
std::optional<Enum> named(std::string_view text, std::initializer_list<Enum> values) {
    for (const Enum value : values) {
        if (name(value) == text)
            return value;
    }
    return std::nullopt;
}

std::optional<DistanceRule> readRule(const Properties& properties) {
    const auto border = named(properties.text("gyxel_border"), {Border::Background, Border::Ignore});
    const auto support = named(properties.text("gyxel_support"), {Support::Map, Support::Axis, Support::Skeleton});
    if (!border || !support)
        return std::nullopt;
    try {
        return DistanceRule{Metric::parse(properties.text("gyxel_metric")), *border, *support,
                            properties.text("gyxel_dimensions") == "3" ? 3 : 2};
    } catch (const Error&) {
        return std::nullopt;
    }
}

Palette readPalette(std::string_view digits) {
    Palette palette(digits.size() / 6);
    for (std::size_t i = 0; i < palette.size(); ++i)
        palette[i] = unpackColour(parseHexadecimal(digits.substr(6 * i, 6)).value_or(0));
    return palette;
}

std::string paletteDigits(const Palette& palette) {
    std::string digits;
    for (const auto& colour : palette)
        digits += hexadecimal(packColour(colour), 6);
    return digits;
}

} // namespace

std::optional<int> parseCount(std::string_view text) {
    const std::int64_t value = parseInteger(trim(text)).value_or(-1);
    return value >= 0 && value <= 1 << 24 ? std::optional(static_cast<int>(value)) : std::nullopt;
}

Properties::Properties(std::string_view lines) {
    while (!lines.empty()) {
        const std::string_view line = lines.substr(0, lines.find_first_of("\r\n"));
        if (const std::size_t sign = line.find('='); sign != std::string_view::npos)
            values_.emplace(trim(line.substr(0, sign)), unescaped(trim(line.substr(sign + 1))));
        lines.remove_prefix(std::min(line.size() + 1, lines.size()));
    }
}

std::string Properties::text(std::string_view key) const {
    const auto found = values_.find(key);
    return found == values_.end() ? std::string() : found->second;
}

std::optional<double> Properties::number(std::string_view key) const {
    return parseReal(text(key));
}

std::optional<int> Properties::wholeNumber(std::string_view key) const {
    return parseCount(text(key));
}

int Properties::count(std::string_view key) const {
    return std::max(wholeNumber(key).value_or(1), 1);
}

std::string Properties::line(std::string_view key, std::string_view value) {
    std::string line = std::string(key) + "=";
    for (const char16_t unit : toUtf16(value)) {
        // ImageJ finds its keys anywhere in the text, so a value must not hold an equals sign.
        if (unit > ' ' && unit < 0x7F && unit != '\\' && unit != '=')
            line += static_cast<char>(unit);
        else
            line += "\\u" + hexadecimal(unit, 4);
    }
    return line + "\n";
}

std::string annotate(const Image& image) {
    std::string lines;
    const auto add = [&](const std::string& key, std::string_view value) {
        lines += Properties::line("gyxel_" + key, value);
    };
    add("kind", name(image.kind()));
    add("type", name(image.type()));
    if (const auto& rule = image.rule()) {
        add("metric", rule->metric.text());
        add("border", name(rule->border));
        add("support", name(rule->support));
        if (rule->dimensions != 2)
            add("dimensions", std::to_string(rule->dimensions));
    }
    if (image.isVolume())
        add("volume", "true");
    const Calibration& calibration = image.calibration();
    if (calibration.hasScale()) {
        add("pixel_width", formatNumber(calibration.pixelWidth));
        add("pixel_height", formatNumber(calibration.pixelHeight));
        add("pixel_measure", calibration.unit);
    }
    if (calibration.pixelDepth)
        add("pixel_depth", formatNumber(*calibration.pixelDepth));
    if (calibration.frameInterval)
        add("frame_interval", formatNumber(*calibration.frameInterval));
    if (!image.palette().empty())
        add("palette", paletteDigits(image.palette()));
    if (!image.acquisition().channelColours.empty())
        add("channel_colours", paletteDigits(image.acquisition().channelColours));
    if (const auto rows = image.acquisition().dataBarRows)
        add("data_bar_rows", std::to_string(*rows));
    for (std::size_t i = 0; i < image.axes().channels.size(); ++i)
        add("channel_" + std::to_string(i + 1), image.axes().channels[i]);
    return lines;
}

void readAnnotation(const Properties& properties, ImageSeries& series) {
    using enum SampleType;
    const auto size = [&](const char* key) { return properties.number(key).value_or(0); };
    series.kind = parseKind(properties.text("gyxel_kind"));
    series.type = named(properties.text("gyxel_type"), {UInt16, Int32, Float32}).value_or(UInt8);
    series.calibration =
        validCalibration(size("gyxel_pixel_width"), size("gyxel_pixel_height"), properties.text("gyxel_pixel_measure"))
            .value_or(Calibration{});
    series.calibration.pixelDepth = validSize(size("gyxel_pixel_depth"));
    series.calibration.frameInterval = validSize(size("gyxel_frame_interval"));
    series.axes.isVolume = series.kind && properties.text("gyxel_volume") == "true";
    series.palette = readPalette(properties.text("gyxel_palette"));
    series.acquisition = {readPalette(properties.text("gyxel_channel_colours")),
                          properties.wholeNumber("gyxel_data_bar_rows")};
    if (series.kind == Kind::Distance) {
        series.rule = readRule(properties);
        series.kind = series.rule ? Kind::Distance : Kind::Grey;
    }
    for (int number = 1;; ++number) {
        std::string channel = properties.text("gyxel_channel_" + std::to_string(number));
        if (channel.empty())
            return;
        series.axes.channels.push_back(std::move(channel));
    }
}

std::vector<std::string> numberedChannels(int count) {
    std::vector<std::string> names(count);
    for (int i = 0; i < count; ++i)
        names[i] = std::to_string(i + 1);
    return names;
}

std::vector<std::string> namedChannels(std::vector<std::string> names) {
    if (names.size() == 1 && names.front().empty())
        return {};
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (names[i].empty())
            names[i] = std::to_string(i + 1);
    }
    return names;
}

} // namespace gyxel
