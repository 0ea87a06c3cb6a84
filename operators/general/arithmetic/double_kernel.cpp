#include "operators/general/arithmetic/double_kernel.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operators/general/arithmetic/double_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gyxel::general::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using DoubleTag = hn::ScalableTag<double>;
using Doubles = hn::Vec<DoubleTag>;

/// Highway's emulation of vectors narrows a double that is too large to the greatest float, and not to infinity.
constexpr bool hasVectors = (HWY_TARGET & (HWY_SCALAR | HWY_EMU128)) == 0;

template <class Tag>
HWY_INLINE auto loadDoubles(Tag tag, const float* samples) {
    return hn::PromoteTo(tag, hn::LoadU(hn::Rebind<float, Tag>(), samples));
}

HWY_INLINE void storeFloats(Doubles values, float* out) {
    const hn::Rebind<float, DoubleTag> narrow;
    hn::StoreU(hn::DemoteTo(narrow, values), narrow, out);
}

HWY_INLINE bool areBetween(Doubles values, double low, double high) {
    const DoubleTag tag;
    return hn::AllTrue(tag, hn::And(hn::Gt(values, hn::Set(tag, low)), hn::Lt(values, hn::Set(tag, high))));
}

/// Sets two bounds between which the curve's values lie. False for samples that are too far out for that.
HWY_INLINE bool boundCurve(const Curve& curve, Doubles values, Doubles& one, Doubles& other) {
    const DoubleTag tag;
    // Highway's logarithm is within 4 units of the last place. The exponential makes that at most 10⁻¹².
    const Doubles less = hn::Set(tag, 1 - 1e-11);
    const Doubles more = hn::Set(tag, 1 + 1e-11);
    if (curve.shape == Curve::Shape::Logarithm) {
        if (!areBetween(values, 0, HUGE_VAL))
            return false;
        const Doubles logarithm = hn::Log(tag, values);
        one = hn::Mul(logarithm, less);
        other = hn::Mul(logarithm, more);
        return true;
    }
    const Doubles least = hn::Set(tag, curve.range.least);
    const Doubles span = hn::Set(tag, curve.range.most - curve.range.least);
    const Doubles amount = hn::Set(tag, curve.amount);
    const Doubles share = hn::Div(hn::Sub(values, least), span);
    if (curve.shape == Curve::Shape::Stretch) {
        const auto isAbove = hn::Ge(values, hn::Set(tag, curve.range.most));
        one = other =
            hn::IfThenZeroElse(hn::Le(values, least), hn::IfThenElse(isAbove, amount, hn::Mul(amount, share)));
        return hn::AllTrue(tag, hn::Eq(values, values));
    }
    if (!areBetween(share, 1e-300, 1e300))
        return false;
    const Doubles exponent = hn::Mul(amount, hn::Log(tag, share));
    if (!areBetween(exponent, -700, 700))
        return false;
    const Doubles power = hn::Exp(tag, exponent);
    one = hn::Add(least, hn::Mul(span, hn::Mul(power, less)));
    other = hn::Add(least, hn::Mul(span, hn::Mul(power, more)));
    return true;
}

template <class Tag>
HWY_INLINE auto weightedSumAt(Tag tag, std::span<const WeightedRow> rows, std::size_t x) {
    auto sum = hn::Zero(tag);
    for (const WeightedRow& row : rows)
        sum = hn::MulAdd(hn::Set(tag, row.weight), loadDoubles(tag, row.samples + x), sum);
    return sum;
}

} // namespace

/// Where both bounds round to one float, so does the value itself. The few other samples go through `curve`.
void writeCurveOnTarget(float* out, const float* samples, const Curve& curve, std::size_t count) {
    const DoubleTag tag;
    const hn::Rebind<float, DoubleTag> narrow;
    const hn::Rebind<std::int32_t, DoubleTag> bits;
    for (std::size_t x = 0; x < count; x += hn::Lanes(tag)) {
        const std::size_t end = x + hn::Lanes(tag);
        Doubles one = hn::Zero(tag);
        Doubles other = one;
        if (hasVectors && end <= count && boundCurve(curve, loadDoubles(tag, samples + x), one, other) &&
            hn::AllTrue(bits, hn::Eq(hn::BitCast(bits, hn::DemoteTo(narrow, one)),
                                     hn::BitCast(bits, hn::DemoteTo(narrow, other))))) {
            storeFloats(one, out + x);
            continue;
        }
        for (std::size_t i = x; i < HWY_MIN(end, count); ++i)
            out[i] = static_cast<float>(curve(samples[i]));
    }
}

void writeLengthsOnTarget(float* out, const float* a, const float* b, std::size_t count) {
    const DoubleTag tag;
    std::size_t x = 0;
    for (; hasVectors && x + hn::Lanes(tag) <= count; x += hn::Lanes(tag)) {
        const Doubles first = loadDoubles(tag, a + x);
        const Doubles second = loadDoubles(tag, b + x);
        storeFloats(hn::Sqrt(hn::Add(hn::Mul(first, first), hn::Mul(second, second))), out + x);
    }
    for (; x < count; ++x)
        out[x] = static_cast<float>(std::sqrt(double{a[x]} * a[x] + double{b[x]} * b[x]));
}

void writeWeightedSumsOnTarget(float* out, std::span<const WeightedRow> rows, std::size_t count) {
    const DoubleTag tag;
    std::size_t x = 0;
    for (; hasVectors && x + hn::Lanes(tag) <= count; x += hn::Lanes(tag))
        storeFloats(weightedSumAt(tag, rows, x), out + x);
    for (; x < count; ++x)
        out[x] = static_cast<float>(hn::GetLane(weightedSumAt(hn::CappedTag<double, 1>(), rows, x)));
}

} // namespace gyxel::general::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gyxel::general {

HWY_EXPORT(writeCurveOnTarget);
HWY_EXPORT(writeLengthsOnTarget);
HWY_EXPORT(writeWeightedSumsOnTarget);

void writeCurve(float* out, const float* samples, const Curve& curve, std::size_t count) {
    HWY_DYNAMIC_DISPATCH(writeCurveOnTarget)(out, samples, curve, count);
}

void writeLengths(float* out, const float* a, const float* b, std::size_t count) {
    HWY_DYNAMIC_DISPATCH(writeLengthsOnTarget)(out, a, b, count);
}

void writeWeightedSums(float* out, std::span<const WeightedRow> rows, std::size_t count) {
    HWY_DYNAMIC_DISPATCH(writeWeightedSumsOnTarget)(out, rows, count);
}

} // namespace gyxel::general
#endif
