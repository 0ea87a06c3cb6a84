#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace gyxel {

/// `bytes` as a zlib stream, at the fastest level.
std::string deflateBytes(std::string_view bytes);
bool isGzip(std::string_view bytes);
/// The most bytes that a deflated stream of this length can hold.
inline std::uint64_t maxInflatedSize(std::uint64_t length) {
    return 1032 * length;
}
/// Whether `stream` is one intact zlib stream or gzip member that fills `target` exactly. Faster than `Inflater`.
bool inflateBytes(std::string_view stream, void* target, std::size_t size);

} // namespace gyxel
