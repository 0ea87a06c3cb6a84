#include "operators/distance/maps/chamfer_kernel.h"

#include <algorithm>
#include <array>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operators/distance/maps/chamfer_kernel.cpp"
#include <hwy/foreach_target.h> // IWYU pragma: keep

#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gyxel::distance::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
using Tag = hn::CappedTag<T, 64 / sizeof(T)>;

/// In 32 bits a sum may pass `far` without wrapping; the minimum that follows brings it back.
template <class V>
HWY_INLINE V addWeight(V values, V weight) {
    if constexpr (sizeof(hn::TFromV<V>) == 2)
        return hn::SaturatedAdd(values, weight);
    else
        return hn::Add(values, weight);
}

/// One bit for each of 64 pixels, set on the object.
HWY_INLINE std::uint64_t objectBits(const std::uint8_t* mask) {
    static_assert(std::endian::native == std::endian::little);
    const Tag<std::uint8_t> d;
    std::uint64_t word = 0;
    for (std::size_t i = 0; i < 64; i += hn::Lanes(d)) {
        std::uint64_t bits = 0;
        hn::StoreMaskBits(d, hn::Eq(hn::LoadU(d, mask + i), hn::Zero(d)), reinterpret_cast<std::uint8_t*>(&bits));
        word |= bits << i;
    }
    return ~word;
}

/// Writes the minimum of two ramps over the run from `start` to `end`.
template <class T>
HWY_INLINE void measureRun(const T* up, const T* down, int start, int end, T* row) {
    const Tag<T> d;
    const int lanes = static_cast<int>(hn::Lanes(d));
    const auto lesser = [&](int i) HWY_ATTR { return hn::Min(hn::LoadU(d, up + i), hn::LoadU(d, down + i)); };
    int i = 0;
    for (; i + lanes < end - start; i += lanes)
        hn::StoreU(lesser(i), d, row + start + i);
    hn::BlendedStore(lesser(i), hn::FirstN(d, end - start - i), d, row + start + i);
}

/// Every object pixel first gets the weight of one move. That is already right for runs of one or two pixels, which are
/// common in thin lines and noise, so only longer runs are visited.
template <class T>
void measureRuns(const std::uint8_t* mask, int width, const typename ChamferKernel<T>::Ramps& ramps, T* row) {
    const Tag<T> d;
    const auto [rising, fallingEnd, unbounded] = ramps;
    const auto oneMove = hn::Set(d, rising[0]);
    std::uint64_t before = unbounded ? ~std::uint64_t{0} : 0;
    bool inRun = false;
    int start = 0;
    for (int x = 0; x <= width; x += 64) {
        std::uint64_t bits = 0;
        if (x + 64 <= width) {
            bits = objectBits(mask + x);
        } else {
            std::array<std::uint8_t, 64> tail{};
            std::copy(mask + x, mask + width, tail.begin());
            bits = objectBits(tail.data());
        }
        for (std::size_t i = 0; i < 64; i += hn::Lanes(d)) {
            const std::uint64_t rest = bits >> i;
            const auto object = hn::LoadMaskBits(d, reinterpret_cast<const std::uint8_t*>(&rest));
            hn::Store(hn::IfThenElseZero(object, oneMove), d, row + x + i);
        }
        const std::uint64_t thirds = bits & (bits << 1 | before >> 63) & (bits << 2 | before >> 62);
        for (std::uint64_t edges = thirds ^ (thirds << 1 | (inRun ? 1 : 0)); edges != 0; edges &= edges - 1) {
            const int edge = x + std::countr_zero(edges);
            if (inRun)
                measureRun(unbounded && start == 0 ? unbounded : rising,
                           unbounded && edge == width ? unbounded : fallingEnd - (edge - start), start, edge, row);
            start = std::max(edge - 2, 0);
            inRun = !inRun;
        }
        before = bits;
    }
    // A last run of two pixels has background on one side only.
    if (unbounded && width > 2 && mask[width - 3] == 0 && mask[width - 2] != 0 && mask[width - 1] != 0)
        row[width - 1] = rising[1];
}

template <class T>
void spread(T* row, int width, T weight, T limit) {
    const Tag<T> d;
    const int lanes = static_cast<int>(hn::Lanes(d));
    for (std::int64_t jump = 1; jump < width && jump * weight < limit; jump *= 2) {
        const auto cost = hn::Set(d, static_cast<T>(jump * weight));
        for (int x = 0; x + jump < width; x += lanes)
            hn::Store(hn::Min(hn::Load(d, row + x), addWeight(hn::LoadU(d, row + x + jump), cost)), d, row + x);
        for (int x = (width - 1) / lanes * lanes; x + lanes > jump; x -= lanes)
            hn::Store(hn::Min(hn::Load(d, row + x), addWeight(hn::LoadU(d, row + x - jump), cost)), d, row + x);
    }
}

template <class T>
void relax(T* row, int width, std::span<const typename ChamferKernel<T>::Move> moves, const T* upcoming) {
    const Tag<T> d;
    const int lanes = static_cast<int>(hn::Lanes(d));
    for (int x = 0; x < width; x += 2 * lanes) {
        const int next = x + lanes;
        hwy::Prefetch(upcoming + x);
        hwy::Prefetch(upcoming + std::min(next, width));
        auto first = hn::Load(d, row + x);
        auto second = hn::Load(d, row + next);
        for (const auto& [left, right, weight] : moves) {
            const auto cost = hn::Set(d, weight);
            first = hn::Min(first, addWeight(hn::Min(hn::LoadU(d, left + x), hn::LoadU(d, right + x)), cost));
            second = hn::Min(second, addWeight(hn::Min(hn::LoadU(d, left + next), hn::LoadU(d, right + next)), cost));
        }
        hn::Store(first, d, row + x);
        hn::Store(second, d, row + next);
    }
}

template <class T>
T complement(const T* from, int width, T* to) {
    const Tag<T> d;
    const int lanes = static_cast<int>(hn::Lanes(d));
    auto seen = hn::Zero(d);
    int x = 0;
    for (; x + lanes <= width; x += lanes) {
        const auto values = hn::LoadU(d, from + x);
        seen = hn::Or(seen, values);
        hn::StoreU(hn::Sub(hn::Set(d, ChamferKernel<T>::far), values), d, to + x);
    }
    std::array<T, 64 / sizeof(T)> bounds{};
    hn::StoreU(seen, d, bounds.data());
    T bound = *std::ranges::max_element(bounds);
    for (; x < width; ++x) {
        bound = std::max(bound, from[x]);
        to[x] = ChamferKernel<T>::far - from[x];
    }
    return bound;
}

template <class T>
bool holdsFar(const T* row, int width) {
    const Tag<T> d;
    const int lanes = static_cast<int>(hn::Lanes(d));
    auto highest = hn::Zero(d);
    int x = 0;
    for (; x + lanes <= width; x += lanes)
        highest = hn::Max(highest, hn::Load(d, row + x));
    return !hn::AllFalse(d, hn::Eq(highest, hn::Set(d, ChamferKernel<T>::far))) ||
           std::find(row + x, row + width, ChamferKernel<T>::far) != row + width;
}

template <class T>
ChamferKernel<T> chamferKernel() {
    return {measureRuns<T>, spread<T>, relax<T>, complement<T>, holdsFar<T>};
}

} // namespace

ChamferKernel<std::uint16_t> narrowChamferKernel() {
    return chamferKernel<std::uint16_t>();
}

ChamferKernel<std::uint32_t> wideChamferKernel() {
    return chamferKernel<std::uint32_t>();
}

} // namespace gyxel::distance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gyxel::distance {

HWY_EXPORT(narrowChamferKernel);
HWY_EXPORT(wideChamferKernel);

template <>
ChamferKernel<std::uint16_t> ChamferKernel<std::uint16_t>::best() {
    return HWY_DYNAMIC_DISPATCH(narrowChamferKernel)();
}

template <>
ChamferKernel<std::uint32_t> ChamferKernel<std::uint32_t>::best() {
    return HWY_DYNAMIC_DISPATCH(wideChamferKernel)();
}

} // namespace gyxel::distance
#endif
