#pragma once

#include "core/values/image.h"

#include <charconv>

// Most formats state a colour as one number, 0xRRGGBB, or as its digits.

namespace gyxel {

/// Higher bytes, such as alpha, are ignored.
inline Palette::value_type unpackColour(std::int64_t rgb) {
    return {static_cast<std::uint8_t>(rgb >> 16), static_cast<std::uint8_t>(rgb >> 8), static_cast<std::uint8_t>(rgb)};
}

inline int packColour(const Palette::value_type& colour) {
    return colour[0] << 16 | colour[1] << 8 | colour[2];
}

/// The whole of `digits` as a number.
inline std::optional<std::uint32_t> parseHexadecimal(std::string_view digits) {
    std::uint32_t value = 0;
    const char* end = digits.data() + digits.size();
    const auto [stop, fault] = std::from_chars(std::to_address(digits.begin()), end, value, 16);
    return fault == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

/// "RRGGBB" or "AARRGGBB", with or without a # in front.
inline std::optional<Palette::value_type> parseColourDigits(std::string_view text) {
    text.remove_prefix(text.starts_with('#') ? 1 : 0);
    const auto rgb = text.size() == 6 || text.size() == 8 ? parseHexadecimal(text) : std::nullopt;
    return rgb ? std::optional(unpackColour(*rgb)) : std::nullopt;
}

} // namespace gyxel
