#include "core/macro/encoding.h"

#include <array>

namespace gyxel {
namespace {

using namespace std::string_view_literals;

void appendCharacter(std::string& text, char32_t code) {
    if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        code = 0xFFFD;
    const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    constexpr std::array<char32_t, 4> leads{0, 0xC0, 0xE0, 0xF0};
    text += static_cast<char>(leads.at(more) | code >> (6 * more));
    for (int i = more - 1; i >= 0; --i)
        text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

std::string fromWideUnits(std::string_view bytes, std::size_t width, bool bigEndian) {
    const auto unit = [&](std::size_t at) {
        char32_t code = 0;
        for (std::size_t i = 0; i < width && at + width <= bytes.size(); ++i)
            code = code << 8 | static_cast<unsigned char>(bytes[at + (bigEndian ? i : width - 1 - i)]);
        return code;
    };
    std::string text;
    for (std::size_t at = 0; at + width <= bytes.size(); at += width) {
        char32_t code = unit(at);
        if (code >> 10 == 0x36 && unit(at + width) >> 10 == 0x37) {
            at += width;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
        }
        appendCharacter(text, code);
    }
    return text;
}

std::string fromAnyUnits(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv))
        return fromWideUnits(bytes, 4, bytes[0] == 0);
    // Without a mark, UTF-16 shows in the zero half of its first character.
    if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0'))
        return fromWideUnits(bytes, 2, true);
    if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == 0))
        return fromWideUnits(bytes, 2, false);
    return asUtf8(bytes);
}

} // namespace

std::size_t characterLength(std::string_view text) {
    if (text.empty())
        return 0;
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80)
        return 1;
    const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || text.size() < length)
        return 0;
    char32_t code = lead & (0x7FU >> length);
    for (const char next : text.substr(1, length - 1)) {
        if ((next & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (next & 0x3F);
    }
    const char32_t least = length == 4 ? 0x10000 : length == 3 ? 0x800 : 0x80;
    return code < least || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF) ? 0 : length;
}

std::string asUtf8(std::string_view bytes) {
    constexpr std::u16string_view windowsFrom0x80 = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    std::string text;
    while (!bytes.empty()) {
        const std::size_t length = characterLength(bytes);
        const auto byte = static_cast<unsigned char>(bytes.front());
        if (length > 0)
            text += bytes.substr(0, length);
        else
            appendCharacter(text, byte < 0xA0 ? windowsFrom0x80[byte - 0x80] : char16_t{byte});
        bytes.remove_prefix(length > 0 ? length : 1);
    }
    return text;
}

std::string decodeText(std::string_view bytes) {
    const std::string decoded = fromAnyUnits(bytes);
    std::string_view rest = decoded;
    while (rest.starts_with("\uFEFF"))
        rest.remove_prefix(3);
    if (rest.ends_with('\x1A')) // The end-of-file mark of DOS.
        rest.remove_suffix(1);
    std::string text;
    for (; !rest.empty(); rest.remove_prefix(1)) {
        if (!rest.starts_with("\r\n"))
            text += rest.front() == '\r' ? '\n' : rest.front();
    }
    return text;
}

} // namespace gyxel
