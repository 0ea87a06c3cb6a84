#include "operators/morphology/min_max/row_kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operators/morphology/min_max/row_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gyxel::morphology::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <Extremum Which, bool Bitwise, class Vector>
HWY_INLINE Vector extremumOf(Vector a, Vector b) {
    if constexpr (Bitwise)
        return Which == Extremum::Minimum ? hn::And(a, b) : hn::Or(a, b);
    else
        return Which == Extremum::Minimum ? hn::Min(a, b) : hn::Max(a, b);
}

/// The instruction sets differ in which of 0 and −0 they take, so 0 is added to floats.
template <class Tag>
HWY_INLINE void storeExtrema(hn::Vec<Tag> extrema, Tag tag, hn::TFromD<Tag>* out) {
    hn::StoreU(hwy::IsFloat<hn::TFromD<Tag>>() ? hn::Add(extrema, hn::Zero(tag)) : extrema, tag, out);
}

template <Extremum Which, bool Bitwise, class Tag>
HWY_INLINE void combineVectors(Tag tag, std::uint8_t* out, const std::uint8_t* const* rows, std::size_t rowCount,
                               std::size_t x) {
    using T = hn::TFromD<Tag>;
    auto a = hn::LoadU(tag, reinterpret_cast<const T*>(rows[0]) + x);
    for (std::size_t i = 1; i < rowCount; ++i)
        a = extremumOf<Which, Bitwise>(a, hn::LoadU(tag, reinterpret_cast<const T*>(rows[i]) + x));
    storeExtrema(a, tag, reinterpret_cast<T*>(out) + x);
}

template <class T, Extremum Which, bool Bitwise>
void combineRows(std::uint8_t* out, const std::uint8_t* const* rows, std::size_t rowCount, std::size_t samples) {
    const hn::ScalableTag<T> tag;
    const std::size_t n = hn::Lanes(tag);
    if (samples < n) {
        for (std::size_t x = 0; x < samples; ++x)
            combineVectors<Which, Bitwise>(hn::CappedTag<T, 1>(), out, rows, rowCount, x);
        return;
    }
    std::size_t x = 0;
    for (; x + 4 * n <= samples; x += 4 * n) {
        const T* in = reinterpret_cast<const T*>(rows[0]) + x;
        auto a = hn::LoadU(tag, in);
        auto b = hn::LoadU(tag, in + n);
        auto c = hn::LoadU(tag, in + 2 * n);
        auto d = hn::LoadU(tag, in + 3 * n);
        for (std::size_t i = 1; i < rowCount; ++i) {
            in = reinterpret_cast<const T*>(rows[i]) + x;
            a = extremumOf<Which, Bitwise>(a, hn::LoadU(tag, in));
            b = extremumOf<Which, Bitwise>(b, hn::LoadU(tag, in + n));
            c = extremumOf<Which, Bitwise>(c, hn::LoadU(tag, in + 2 * n));
            d = extremumOf<Which, Bitwise>(d, hn::LoadU(tag, in + 3 * n));
        }
        T* to = reinterpret_cast<T*>(out) + x;
        storeExtrema(a, tag, to);
        storeExtrema(b, tag, to + n);
        storeExtrema(c, tag, to + 2 * n);
        storeExtrema(d, tag, to + 3 * n);
    }
    // The last vector may overlap finished samples, since an extremum is idempotent.
    for (; x < samples; x += n)
        combineVectors<Which, Bitwise>(tag, out, rows, rowCount, HWY_MIN(x, samples - n));
}

template <Extremum Which>
RowKernel kernelFor(Lanes lanes) {
    switch (lanes) {
    case Lanes::Bits:
        return combineRows<std::uint8_t, Which, true>;
    case Lanes::UInt8:
        return combineRows<std::uint8_t, Which, false>;
    case Lanes::UInt16:
        return combineRows<std::uint16_t, Which, false>;
    case Lanes::Float32:
        return combineRows<float, Which, false>;
    case Lanes::Int32:
        break;
    }
    return combineRows<std::int32_t, Which, false>;
}

template <class Tag>
HWY_INLINE bool packVectors(Tag tag, std::uint8_t* out, const std::uint8_t* const* rows, std::size_t width) {
    const std::size_t n = hn::Lanes(tag);
    // A byte plus 1 is at most 1 only for 0 and 255.
    auto successors = hn::Zero(tag);
    for (std::size_t next = 0; next < width; next += n) {
        const std::size_t x = HWY_MIN(next, width - n);
        auto packed = hn::Zero(tag);
        auto bit = hn::Set(tag, 1);
        for (int k = 0; k < 8; ++k, bit = hn::Add(bit, bit)) {
            const auto pixels = hn::LoadU(tag, rows[k] + x);
            packed = hn::Or(packed, hn::And(pixels, bit));
            successors = hn::Or(successors, hn::Add(pixels, hn::Set(tag, 1)));
        }
        hn::StoreU(packed, tag, out + x);
    }
    return hn::AllTrue(tag, hn::Eq(hn::And(successors, hn::Set(tag, 0xfe)), hn::Zero(tag)));
}

template <class Tag>
HWY_INLINE void unpackVectors(Tag tag, std::uint8_t* out, const std::uint8_t* packed, int bit, std::size_t width) {
    const std::size_t n = hn::Lanes(tag);
    const auto wanted = hn::Set(tag, static_cast<std::uint8_t>(1 << bit));
    for (std::size_t next = 0; next < width; next += n) {
        const std::size_t x = HWY_MIN(next, width - n);
        hn::StoreU(hn::VecFromMask(tag, hn::TestBit(hn::LoadU(tag, packed + x), wanted)), tag, out + x);
    }
}

} // namespace

RowKernel rowKernelOnTarget(Extremum extremum, Lanes lanes) {
    return extremum == Extremum::Minimum ? kernelFor<Extremum::Minimum>(lanes) : kernelFor<Extremum::Maximum>(lanes);
}

bool packRowsOnTarget(std::uint8_t* out, const std::uint8_t* const* rows, std::size_t width) {
    const hn::ScalableTag<std::uint8_t> tag;
    return width >= hn::Lanes(tag) ? packVectors(tag, out, rows, width)
                                   : packVectors(hn::CappedTag<std::uint8_t, 1>(), out, rows, width);
}

void unpackRowOnTarget(std::uint8_t* out, const std::uint8_t* packed, int bit, std::size_t width) {
    const hn::ScalableTag<std::uint8_t> tag;
    if (width >= hn::Lanes(tag))
        unpackVectors(tag, out, packed, bit, width);
    else
        unpackVectors(hn::CappedTag<std::uint8_t, 1>(), out, packed, bit, width);
}

} // namespace gyxel::morphology::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gyxel::morphology {

HWY_EXPORT(rowKernelOnTarget);
HWY_EXPORT(packRowsOnTarget);
HWY_EXPORT(unpackRowOnTarget);

RowKernel rowKernel(Extremum extremum, Lanes lanes) {
    return HWY_DYNAMIC_DISPATCH(rowKernelOnTarget)(extremum, lanes);
}

bool packEightRows(std::uint8_t* out, const std::uint8_t* const* rows, std::size_t width) {
    return HWY_DYNAMIC_DISPATCH(packRowsOnTarget)(out, rows, width);
}

void unpackRow(std::uint8_t* out, const std::uint8_t* packed, int bit, std::size_t width) {
    HWY_DYNAMIC_DISPATCH(unpackRowOnTarget)(out, packed, bit, width);
}

} // namespace gyxel::morphology
#endif
