#include "core/files/zarr/blosc_codec.h"

#include "core/base/error.h"
#include "core/base/shared_library.h"

#include <blosc.h>

namespace gyxel {
namespace {

const SharedLibrary& bloscLibrary() {
    static const SharedLibrary library("libblosc.so.1", "compresses Zarr chunks", "libblosc1");
    return library;
}

} // namespace

bool decompressBlosc(std::string_view frame, void* target, std::size_t size) {
    static const auto validate = bloscLibrary().find<decltype(blosc_cbuffer_validate)>("blosc_cbuffer_validate");
    static const auto decompress = bloscLibrary().find<decltype(blosc_decompress_ctx)>("blosc_decompress_ctx");
    std::size_t stated = 0;
    return validate(frame.data(), frame.size(), &stated) == 0 && stated == size &&
           decompress(frame.data(), target, size, 1) == static_cast<int>(size);
}

std::string compressBlosc(std::string_view samples, std::size_t sampleBytes) {
    static const auto compress = bloscLibrary().find<decltype(blosc_compress_ctx)>("blosc_compress_ctx");
    std::string frame(samples.size() + BLOSC_MAX_OVERHEAD, '\0');
    // Blosc would choose smaller blocks, and set zstd up anew for each.
    constexpr std::size_t blockBytes = std::size_t{1} << 18;
    const int size = compress(1, BLOSC_SHUFFLE, sampleBytes, samples.size(), samples.data(), frame.data(), frame.size(),
                              "zstd", blockBytes, 1);
    if (size <= 0)
        throw Error("the installed Blosc library cannot compress with zstd; install libblosc1 again");
    frame.resize(size);
    return frame;
}

} // namespace gyxel
