#pragma once

#include <cstddef>
#include <cstdint>

namespace gyxel {

/// What gyxel-dicom-decoder reads from its standard input, before each compressed frame. It answers on its standard
/// output with the interleaved samples, in the machine's byte order; if it cannot decode them, it ends.
struct DecoderRequest {
    enum class Codec : std::uint32_t { Jpeg, LosslessJpeg, JpegLs, Jpeg2000 };

    Codec codec = Codec::Jpeg;
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::uint32_t samples = 0;
    std::uint32_t bits = 0;
    std::uint32_t isSigned = 0;
    std::uint64_t length = 0;

    std::uint32_t sampleBytes() const { return bits <= 8 ? 1 : 2; }
    std::size_t decodedBytes() const { return std::size_t{width} * height * samples * sampleBytes(); }
};

/// The first byte that the program writes, which tells that it has started.
inline constexpr char decoderGreeting = 'G';

} // namespace gyxel
