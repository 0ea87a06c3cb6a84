#pragma once

#include <string_view>

namespace gyxel {

/// Whether the zstd stream is intact and fills `target` exactly. Throws `Error` if the library is not installed.
bool decompressZstd(std::string_view stream, void* target, std::size_t size);

} // namespace gyxel
