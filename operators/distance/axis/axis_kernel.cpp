#include "operators/distance/axis/axis_kernel.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operators/distance/axis/axis_kernel.cpp"
#include <hwy/foreach_target.h> // IWYU pragma: keep

#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gyxel::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
using Tests = std::span<const typename AxisKernel<T>::Test>;

/// Looks `values` up in a table of 64 bytes, 16 at a time; 0 beyond it.
template <class D, class V>
HWY_INLINE V lookUp(D d, const std::uint8_t* table, V values) {
    using T = hn::TFromD<D>;
#if HWY_TARGET == HWY_SCALAR
    const T value = hn::GetLane(values);
    return hn::Set(d, value >= 0 && value < AxisKernel<T>::tabledValues ? table[value] : T{0});
#else
    const hn::Repartition<std::uint8_t, D> bytes;
    const auto entry = hn::BitCast(bytes, hn::And(values, hn::Set(d, T{15})));
    const auto quarter = hn::ShiftRight<4>(values);
    auto found = hn::Zero(d);
    HWY_UNROLL(4)
    for (T i = 0; i < 4; ++i) {
        const auto entries = hn::TableLookupBytes(hn::LoadDup128(bytes, table + 16 * i), entry);
        found = hn::IfThenElse(hn::Eq(quarter, hn::Set(d, i)), hn::BitCast(d, entries), found);
    }
    return hn::And(found, hn::Set(d, T{255}));
#endif
}

template <class D, class T>
HWY_INLINE auto highestOfFour(D d, const T* const* rows, int x) {
    return hn::Max(hn::Max(hn::LoadU(d, rows[0] + x), hn::LoadU(d, rows[1] + x)),
                   hn::Max(hn::LoadU(d, rows[2] + x), hn::LoadU(d, rows[3] + x)));
}

template <class D, class T>
HWY_INLINE auto uncovered(D d, const T* row, int x, Tests<T> tests) {
    const auto values = hn::Load(d, row + x);
    auto covered = hn::Zero(d); // The greatest value whose ball some neighbour holds.
    if (hn::AllTrue(d, hn::Eq(values, covered)))
        return values;
    for (const auto& test : tests) {
        auto highest = highestOfFour(d, test.neighbours.data(), x);
        if (test.count > 4)
            highest = hn::Max(highest, highestOfFour(d, test.neighbours.data() + 4, x));
        const auto rise = hn::Sub(hn::Set(d, test.weight), lookUp(d, test.allowances.data(), values));
        if constexpr (sizeof(T) == 2)
            covered = hn::Max(covered, hn::SaturatedSub(highest, rise));
        else
            covered = hn::Max(covered, hn::Sub(highest, rise));
    }
    return hn::IfThenElseZero(hn::Lt(covered, values), values);
}

template <class T>
void keepUncovered(const T* row, int width, Tests<T> tests, const T* upcoming, T* axis) {
    const hn::CappedTag<T, 64 / sizeof(T)> d;
    const int lanes = static_cast<int>(hn::Lanes(d));
    std::array<T, 64 / sizeof(T)> tail{};
    for (int x = 0; x < width; x += lanes) {
        hwy::Prefetch(upcoming + x);
        hn::StoreU(uncovered(d, row, x, tests), d, x + lanes <= width ? axis + x : tail.data());
    }
    std::copy_n(tail.begin(), width % lanes, axis + width - width % lanes);
}

} // namespace

void keepNarrowUncovered(const std::uint16_t* row, int width, Tests<std::uint16_t> tests, const std::uint16_t* upcoming,
                         std::uint16_t* axis) {
    keepUncovered(row, width, tests, upcoming, axis);
}

void keepWideUncovered(const std::int32_t* row, int width, Tests<std::int32_t> tests, const std::int32_t* upcoming,
                       std::int32_t* axis) {
    keepUncovered(row, width, tests, upcoming, axis);
}

} // namespace gyxel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gyxel {

HWY_EXPORT(keepNarrowUncovered);
HWY_EXPORT(keepWideUncovered);

template <>
void AxisKernel<std::uint16_t>::keepUncovered(const std::uint16_t* row, int width, std::span<const Test> tests,
                                              const std::uint16_t* upcoming, std::uint16_t* axis) {
    HWY_DYNAMIC_DISPATCH(keepNarrowUncovered)(row, width, tests, upcoming, axis);
}

template <>
void AxisKernel<std::int32_t>::keepUncovered(const std::int32_t* row, int width, std::span<const Test> tests,
                                             const std::int32_t* upcoming, std::int32_t* axis) {
    HWY_DYNAMIC_DISPATCH(keepWideUncovered)(row, width, tests, upcoming, axis);
}

} // namespace gyxel
#endif
