#pragma once

#include "operators/common/padded_grid.h"

#include <bit>
#include <cstdint>
#include <cstring>

namespace gyxel::geodesy {

/// A bit for each index of a `PaddedGrid`, set where a flood may still go. It stays in the cache, and the labels do
/// not. It does not own its bytes, so that a loop can keep a copy in registers.
class OpenPixels {
public:
    /// A set of the pixels around one. Bit 9 z + 3 y + x stands for column x, row y and slice z of the window; in a
    /// plane z is 0.
    using Window = unsigned;

    static std::size_t bytesFor(const PaddedGrid& grid) { return grid.count() / 8 + 2; }
    OpenPixels(const PaddedGrid& grid, std::uint8_t* bytes)
        : stride_(grid.stride()), sliceStride_(grid.sliceStride()), bytes_(bytes) {}

    /// Sets the 8 bits from `index` on, which is a multiple of 8.
    void setEight(int index, unsigned bits) { bytes_[index / 8] = static_cast<std::uint8_t>(bits); }
    unsigned eight(int index) const { return bytes_[index / 8]; }
    bool has(int index) const { return (bytes_[index >> 3] >> (index & 7) & 1) != 0; }
    void remove(int index) { bytes_[index >> 3] &= static_cast<std::uint8_t>(~(1U << (index & 7))); }

    Window inPlane(int index) const { return three(index - stride_) | three(index) << 3 | three(index + stride_) << 6; }
    Window inVolume(int index) const {
        return inPlane(index - sliceStride_) | inPlane(index) << 9 | inPlane(index + sliceStride_) << 18;
    }

    HWY_INLINE void prefetchInPlane(int index) const {
        hwy::Prefetch(&bytes_[(index - stride_) >> 3]);
        hwy::Prefetch(&bytes_[index >> 3]);
        hwy::Prefetch(&bytes_[(index + stride_) >> 3]);
    }

    void removeInPlane(int index, Window pixels) {
        removeThree(index - stride_, pixels & 7);
        removeThree(index, pixels >> 3 & 7);
        removeThree(index + stride_, pixels >> 6);
    }

private:
    static_assert(std::endian::native == std::endian::little);

    unsigned sixteenFrom(int first) const {
        std::uint16_t bits = 0;
        std::memcpy(&bits, &bytes_[first >> 3], sizeof bits);
        return bits;
    }

    unsigned three(int middle) const { return sixteenFrom(middle - 1) >> ((middle - 1) & 7) & 7; }

    void removeThree(int middle, unsigned pixels) {
        const auto left = static_cast<std::uint16_t>(sixteenFrom(middle - 1) & ~(pixels << ((middle - 1) & 7)));
        std::memcpy(&bytes_[(middle - 1) >> 3], &left, sizeof left);
    }

    int stride_;
    int sliceStride_;
    std::uint8_t* bytes_;
};

} // namespace gyxel::geodesy
