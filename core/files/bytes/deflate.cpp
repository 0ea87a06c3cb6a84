#include "core/files/bytes/deflate.h"

#include <libdeflate.h>

#include <memory>
#include <new>

namespace gyxel {

std::string deflateBytes(std::string_view bytes) {
    const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
        libdeflate_alloc_compressor(1), libdeflate_free_compressor);
    if (!compressor)
        throw std::bad_alloc();
    // Left uninitialised, so that only the part that is used takes memory.
    const std::size_t room = libdeflate_zlib_compress_bound(compressor.get(), bytes.size());
    const auto stream = std::make_unique_for_overwrite<char[]>(room);
    return {stream.get(), libdeflate_zlib_compress(compressor.get(), bytes.data(), bytes.size(), stream.get(), room)};
}

bool isGzip(std::string_view bytes) {
    return bytes.starts_with("\x1F\x8B\x08");
}

bool inflateBytes(std::string_view stream, void* target, std::size_t size) {
    const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> decompressor(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!decompressor)
        throw std::bad_alloc();
    const auto decompress = isGzip(stream) ? libdeflate_gzip_decompress : libdeflate_zlib_decompress;
    return decompress(decompressor.get(), stream.data(), stream.size(), target, size, nullptr) == LIBDEFLATE_SUCCESS;
}

} // namespace gyxel
