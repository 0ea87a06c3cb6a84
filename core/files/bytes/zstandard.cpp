#include "core/files/bytes/zstandard.h"

#include "core/base/shared_library.h"

#include <zstd.h>

namespace gyxel {

bool decompressZstd(std::string_view stream, void* target, std::size_t size) {
    static const auto decompress = SharedLibrary("libzstd.so.1", "decompresses zstd", "libzstd1")
                                       .find<decltype(ZSTD_decompress)>("ZSTD_decompress");
    return decompress(target, size, stream.data(), stream.size()) == size;
}

} // namespace gyxel
