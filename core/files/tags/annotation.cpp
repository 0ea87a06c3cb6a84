#include "core/files/tags/annotation.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/files/tags/units.h"

#include <charconv>
#include <memory>

namespace gyxel {
namespace {

std::string hexadecimal(unsigned value, int digits) {
    std::string text(digits, '0');
    for (int i = digits - 1; i >= 0; --i, value >>= 4)
        text[i] = "0123456789ABCDEF"[value & 15];
    return text;
}

std::optional<unsigned> parseHexadecimal(std::string_view digits) {
    unsigned value = 0;
    const char* end = digits.data() + digits.size();
    const auto [stop, fault] = std::from_chars(std::to_address(digits.begin()), end, value, 16);
    return fault == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

/// The character at the start of `text` and its length in bytes. A byte that starts no UTF-8 is taken as Latin-1.
std::pair<unsigned, std::size_t> firstCharacter(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    const std::size_t length = lead >= 0xF5 || lead < 0xC2 ? 1 : lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    unsigned code = lead & (0x7FU >> length);
    for (std::size_t i = 1; i < length; ++i) {
        if (i >= text.size() || (text[i] & 0xC0) != 0x80)
            return {lead, 1};
        code = code << 6 | (text[i] & 0x3F);
    }
    return {length == 1 ? lead : code, length};
}

void appendCharacter(std::string& text, unsigned code) {
    const int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>(following == 0 ? code : (0xFF80U >> following) | code >> (6 * following));
    for (int i = following - 1; i >= 0; --i)
        text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

std::optional<unsigned> escapeAt(std::string_view text) {
    return text.size() >= 6 && text.starts_with("\\u") ? parseHexadecimal(text.substr(2, 4)) : std::nullopt;
}

std::string unescaped(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        const auto escape = escapeAt(text);
        auto [code, length] = escape ? std::pair(*escape, std::size_t{6}) : firstCharacter(text);
        text.remove_prefix(length);
        if (const unsigned low = escapeAt(text).value_or(0); code >> 10 == 0x36 && low >> 10 == 0x37) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
            text.remove_prefix(6);
        }
        appendCharacter(plain, code);
    }
    return plain;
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
        return DistanceRule{Metric::parse(properties.text("gyxel_metric")), *border, *support};
    } catch (const Error&) {
        return std::nullopt;
    }
}

Palette readPalette(std::string_view digits) {
    Palette palette(digits.size() / 6);
    for (std::size_t i = 0; i < palette.size() * 3; ++i)
        palette[i / 3][i % 3] = static_cast<std::uint8_t>(parseHexadecimal(digits.substr(2 * i, 2)).value_or(0));
    return palette;
}

} // namespace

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

int Properties::count(std::string_view key) const {
    const std::int64_t value = parseInteger(text(key)).value_or(1);
    return value >= 1 && value <= 1 << 24 ? static_cast<int>(value) : 1;
}

std::string Properties::line(std::string_view key, std::string_view value) {
    std::string line = std::string(key) + "=";
    while (!value.empty()) {
        const auto [code, length] = firstCharacter(value);
        // ImageJ finds its keys anywhere in the text, so a value must not hold a sign of equality.
        if (code > ' ' && code < 0x7F && code != '\\' && code != '=')
            line += value.front();
        else if (code < 0x10000)
            line += "\\u" + hexadecimal(code, 4);
        else
            line += "\\u" + hexadecimal(0xD7C0 + (code >> 10), 4) + "\\u" + hexadecimal(0xDC00 | (code & 0x3FF), 4);
        value.remove_prefix(length);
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
    }
    if (const Calibration& calibration = image.calibration(); calibration != Calibration{}) {
        add("pixel_width", formatNumber(calibration.pixelWidth));
        add("pixel_height", formatNumber(calibration.pixelHeight));
        add("pixel_measure", calibration.unit);
    }
    std::string digits;
    for (const auto& [red, green, blue] : image.palette())
        digits += hexadecimal(red << 16 | green << 8 | blue, 6);
    if (!digits.empty())
        add("palette", digits);
    for (std::size_t i = 0; i < image.channels().size(); ++i)
        add("channel_" + std::to_string(i + 1), image.channels()[i]);
    return lines;
}

Annotation readAnnotation(const Properties& properties) {
    Annotation annotation{
        .kind = parseKind(properties.text("gyxel_kind")),
        .type = named(properties.text("gyxel_type"),
                      {SampleType::UInt8, SampleType::UInt16, SampleType::Int32, SampleType::Float32}),
        .calibration = validCalibration(properties.number("gyxel_pixel_width").value_or(0),
                                        properties.number("gyxel_pixel_height").value_or(0),
                                        properties.text("gyxel_pixel_measure")),
        .palette = readPalette(properties.text("gyxel_palette")),
    };
    if (annotation.kind == Kind::Distance) {
        annotation.rule = readRule(properties);
        annotation.kind = annotation.rule ? Kind::Distance : Kind::Grey;
    }
    for (int number = 1;; ++number) {
        std::string channel = properties.text("gyxel_channel_" + std::to_string(number));
        if (channel.empty())
            return annotation;
        annotation.channels.push_back(std::move(channel));
    }
}

std::vector<std::string> numberedChannels(int count) {
    std::vector<std::string> names(count);
    for (int i = 0; i < count; ++i)
        names[i] = std::to_string(i + 1);
    return names;
}

} // namespace gyxel
