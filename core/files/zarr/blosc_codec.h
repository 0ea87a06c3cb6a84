#pragma once

#include <string>
#include <string_view>

namespace gyxel {

// Both throw an `Error` if the library is not installed.

/// Whether the Blosc frame is intact and fills `target` exactly.
bool decompressBlosc(std::string_view frame, void* target, std::size_t size);
/// With zstd at level 1, after a shuffle of the bytes of each sample.
std::string compressBlosc(std::string_view samples, std::size_t sampleBytes);

} // namespace gyxel
