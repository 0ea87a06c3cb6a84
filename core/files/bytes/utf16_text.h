#pragma once

#include "core/base/encoding.h"
#include "core/files/bytes/byte_view.h"

namespace gyxel {

/// A name that a file stores in UTF-16, in UTF-8: up to its first zero, and 256 characters at most.
inline std::string utf16Name(const ByteView& stored) {
    constexpr std::size_t longest = 256;
    std::u16string units;
    for (std::uint64_t at = 0; stored.holds(at, 2) && stored.number(at, 2) != 0 && units.size() < longest; at += 2)
        units += stored.get<char16_t>(at);
    return fromUtf16(units);
}

} // namespace gyxel
