#include "operators/distance/volume_maps/volume_kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operators/distance/volume_maps/volume_kernel.cpp"
#include <hwy/foreach_target.h> // IWYU pragma: keep

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gyxel::distance::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Integers = hn::CappedTag<std::int32_t, 16>;

int laneCount() {
    return static_cast<int>(hn::Lanes(Integers()));
}

void markBackground(const std::uint8_t* mask, int width, int z, const std::int32_t* before, std::int32_t* last) {
    const Integers d;
    const hn::Rebind<std::uint8_t, Integers> bytes;
    int x = 0;
    for (; x + laneCount() <= width; x += laneCount()) {
        const auto isBackground = hn::Eq(hn::PromoteTo(d, hn::LoadU(bytes, mask + x)), hn::Zero(d));
        hn::StoreU(hn::IfThenElse(isBackground, hn::Set(d, z), hn::LoadU(d, before + x)), d, last + x);
    }
    for (; x < width; ++x)
        last[x] = mask[x] == 0 ? z : before[x];
}

template <class Tag>
HWY_INLINE void measureRisesAt(Tag d, const std::int32_t* last, int z, std::int32_t* next, std::int32_t* rise) {
    const auto here = hn::Set(d, z);
    const auto before = hn::LoadU(d, last);
    const auto after = hn::IfThenElse(hn::Eq(before, here), here, hn::LoadU(d, next));
    hn::StoreU(after, d, next);
    const auto afterIsNearer = hn::Lt(hn::Sub(after, here), hn::Sub(here, before));
    hn::StoreU(hn::Sub(hn::IfThenElse(afterIsNearer, after, before), here), d, rise);
}

void measureRises(const std::int32_t* last, int width, int z, std::int32_t* next, std::int32_t* rises) {
    int x = 0;
    for (; x + laneCount() <= width; x += laneCount())
        measureRisesAt(Integers(), last + x, z, next + x, rises + x);
    for (; x < width; ++x)
        measureRisesAt(hn::CappedTag<std::int32_t, 1>(), last + x, z, next + x, rises + x);
}

void squareRises(std::int32_t* rises, int width, int far) {
    const Integers d;
    for (int x = 0; x < width; x += laneCount()) {
        const auto length = hn::Min(hn::Abs(hn::LoadU(d, rises + x)), hn::Set(d, far));
        hn::StoreU(hn::Mul(length, length), d, rises + x);
    }
}

void relaxWithLabels(std::int32_t* row, std::int32_t* labels, int width, std::span<const RingMove> moves) {
    const Integers d;
    for (int x = 0; x < width; x += laneCount()) {
        auto least = hn::LoadU(d, row + x);
        auto label = hn::LoadU(d, labels + x);
        for (const RingMove& move : moves) {
            const auto cost = hn::Add(hn::LoadU(d, row + x + move.offset), hn::Set(d, move.weight));
            const auto other = hn::LoadU(d, labels + x + move.offset);
            const auto wins = hn::Or(hn::Lt(cost, least), hn::And(hn::Eq(cost, least), hn::Lt(other, label)));
            label = hn::IfThenElse(wins, other, label);
            least = hn::Min(least, cost);
        }
        hn::StoreU(least, d, row + x);
        hn::StoreU(label, d, labels + x);
    }
}

void relax(std::int32_t* row, std::int32_t* labels, int width, std::span<const RingMove> moves) {
    if (labels)
        return relaxWithLabels(row, labels, width, moves);
    const Integers d;
    for (int x = 0; x < width; x += 2 * laneCount()) {
        std::int32_t* second = row + x + laneCount();
        auto left = hn::LoadU(d, row + x);
        auto right = hn::LoadU(d, second);
        for (const RingMove& move : moves) {
            const auto weight = hn::Set(d, move.weight);
            left = hn::Min(left, hn::Add(hn::LoadU(d, row + x + move.offset), weight));
            right = hn::Min(right, hn::Add(hn::LoadU(d, second + move.offset), weight));
        }
        hn::StoreU(left, d, row + x);
        hn::StoreU(right, d, second);
    }
}

int keepUncovered(const std::int32_t* row, int width, std::span<const CoverTest> tests, int lastEntry,
                  std::int32_t* kept) {
    const Integers d;
    int count = 0;
    for (int x = 0; x < width; x += laneCount()) {
        const auto entry = hn::Min(hn::LoadU(d, row + x), hn::Set(d, lastEntry));
        auto uncovered = hn::Gt(entry, hn::Zero(d));
        for (auto test = tests.begin(); test != tests.end() && !hn::AllFalse(d, uncovered); ++test) {
            auto highest = hn::Zero(d);
            for (const std::ptrdiff_t offset : test->offsets)
                highest = hn::Max(highest, hn::LoadU(d, row + x + offset));
            uncovered = hn::And(uncovered, hn::Lt(highest, hn::GatherIndex(d, test->covering, entry)));
        }
        count += static_cast<int>(hn::CompressStore(hn::Iota(d, x), uncovered, d, kept + count));
    }
    return count;
}

} // namespace

VolumeKernel volumeKernel() {
    return {markBackground, measureRises, squareRises, relax, keepUncovered};
}

} // namespace gyxel::distance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gyxel::distance {

HWY_EXPORT(volumeKernel);

VolumeKernel VolumeKernel::best() {
    return HWY_DYNAMIC_DISPATCH(volumeKernel)();
}

} // namespace gyxel::distance
#endif
