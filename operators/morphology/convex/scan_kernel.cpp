#include "operators/morphology/convex/scan_kernel.h"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operators/morphology/convex/scan_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gyxel::morphology::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void lookUpLeastOnTarget(std::uint8_t* out, std::span<const LookUp> lookUps, [[maybe_unused]] int top,
                         std::size_t width) {
    std::size_t x = 0;
#if HWY_TARGET != HWY_SCALAR
    const hn::ScalableTag<std::uint8_t> tag;
    for (; x + hn::Lanes(tag) <= width; x += hn::Lanes(tag)) {
        auto least = hn::Set(tag, 255);
        for (const LookUp& lookUp : lookUps) {
            const auto entries = hn::LoadU(tag, lookUp.entries + x);
            const auto place = hn::And(entries, hn::Set(tag, 15));
            const auto part = hn::Xor(entries, place);
            for (int first = 0; first <= top; first += 16) {
                const auto found = hn::TableLookupBytes(hn::LoadDup128(tag, &lookUp.table[first]), place);
                const auto inPart = hn::Eq(part, hn::Set(tag, static_cast<std::uint8_t>(first)));
                least = hn::IfThenElse(inPart, hn::Min(least, found), least);
            }
        }
        hn::StoreU(least, tag, out + x);
    }
#endif
    for (; x < width; ++x) {
        out[x] = 255;
        for (const LookUp& lookUp : lookUps)
            out[x] = HWY_MIN(out[x], lookUp.table[lookUp.entries[x]]);
    }
}

void measureRunsOnTarget(std::uint8_t* lengths, const std::uint8_t* object, int top, std::size_t width) {
    const hn::ScalableTag<std::uint8_t> tag;
    const std::size_t n = hn::Lanes(tag);
    std::memcpy(lengths, object, width);
    for (std::size_t x = 0; x < width; x += n)
        hn::StoreU(hn::Min(hn::LoadU(tag, lengths + x), hn::Set(tag, 1)), tag, lengths + x);
    for (int known = 1; known < top; known *= 2) {
        // Works from right to left, so that the values on the left are still those of the previous pass.
        for (std::size_t block = (width + n - 1) / n; block-- > 0;) {
            std::uint8_t* at = lengths + block * n;
            const auto here = hn::LoadU(tag, at);
            const auto continues = hn::Eq(here, hn::Set(tag, static_cast<std::uint8_t>(known)));
            const auto longer = hn::SaturatedAdd(here, hn::IfThenElseZero(continues, hn::LoadU(tag, at - known)));
            hn::StoreU(hn::Min(longer, hn::Set(tag, static_cast<std::uint8_t>(top))), tag, at);
        }
    }
}

} // namespace gyxel::morphology::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gyxel::morphology {

HWY_EXPORT(lookUpLeastOnTarget);
HWY_EXPORT(measureRunsOnTarget);

void lookUpLeast(std::uint8_t* out, std::span<const LookUp> lookUps, int top, std::size_t width) {
    HWY_DYNAMIC_DISPATCH(lookUpLeastOnTarget)(out, lookUps, top, width);
}

void measureRuns(std::uint8_t* lengths, const std::uint8_t* object, int top, std::size_t width) {
    HWY_DYNAMIC_DISPATCH(measureRunsOnTarget)(lengths, object, top, width);
}

} // namespace gyxel::morphology
#endif
