#include "operators/learning/features/filter_kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operators/learning/features/filter_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gyxel::learning::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::ScalableTag<float>;
using OneFloat = hn::CappedTag<float, 1>;

template <class Tag>
HWY_INLINE void sumAt(Tag tag, float* out, const float* const* rows, std::span<const float> weights, std::size_t x) {
    auto sum = hn::Zero(tag);
    for (std::size_t i = 0; i < weights.size(); ++i)
        sum = sum + hn::Set(tag, weights[i]) * hn::LoadU(tag, rows[i] + x);
    hn::StoreU(sum, tag, out + x);
}

template <class Tag>
HWY_INLINE void compressAt(Tag tag, std::uint8_t* out, const float* in, float gain, std::size_t x) {
    const hn::Rebind<std::uint8_t, Tag> bytes;
    const auto value = hn::LoadU(tag, in + x) * hn::Set(tag, gain);
    const auto level = hn::Set(tag, 128.5F) + hn::Set(tag, 127) * value / (hn::Set(tag, 1) + hn::Abs(value));
    hn::StoreU(hn::DemoteTo(bytes, hn::ConvertTo(hn::RebindToSigned<Tag>(), level)), bytes, out + x);
}

/// 2 cos(acos(r) / 3), as a polynomial in the cosine of the half angle.
template <class Tag, class Vector>
HWY_INLINE Vector greatestRoot(Tag tag, Vector r) {
    const auto half = hn::Sqrt(hn::Max(hn::Set(tag, 0.5F) + hn::Set(tag, 0.5F) * r, hn::Zero(tag)));
    auto root = hn::Set(tag, -0.01772F);
    for (const float coefficient : {0.07822F, -0.2142F, 1.1537F, 1.0F})
        root = root * half + hn::Set(tag, coefficient);
    return root;
}

template <class Tag>
HWY_INLINE void differentiateAt(Tag tag, const RowNeighbours& around, const DerivativeRows& out, std::size_t x) {
    const auto& [below, rows, above] = around.rows;
    const auto half = hn::Set(tag, 0.5F);
    const auto twice = hn::LoadU(tag, rows[1] + x) * hn::Set(tag, 2);
    const auto left = hn::LoadU(tag, rows[1] + x - 1);
    const auto right = hn::LoadU(tag, rows[1] + x + 1);
    const auto up = hn::LoadU(tag, rows[0] + x);
    const auto down = hn::LoadU(tag, rows[2] + x);
    const auto dx = (right - left) * half;
    const auto dy = (down - up) * half;
    const auto xx = left + right - twice;
    const auto yy = up + down - twice;
    const auto xy = (hn::LoadU(tag, rows[2] + x + 1) - hn::LoadU(tag, rows[2] + x - 1) -
                     hn::LoadU(tag, rows[0] + x + 1) + hn::LoadU(tag, rows[0] + x - 1)) *
                    hn::Set(tag, 0.25F);
    if (around.perSlice == 0) {
        const auto root = hn::Sqrt((xx - yy) * (xx - yy) * hn::Set(tag, 0.25F) + xy * xy);
        hn::StoreU(hn::Sqrt(dx * dx + dy * dy), tag, out.gradient + x);
        hn::StoreU((xx + yy) * half + root, tag, out.greatest + x);
        hn::StoreU((xx + yy) * half - root, tag, out.least + x);
        hn::StoreU(xx + yy, tag, out.laplacian + x);
        return;
    }
    const auto perSlice = hn::Set(tag, around.perSlice);
    const auto mixed = perSlice * hn::Set(tag, 0.25F);
    const auto before = hn::LoadU(tag, below[1] + x);
    const auto after = hn::LoadU(tag, above[1] + x);
    const auto dz = (after - before) * half * perSlice;
    const auto zz = (before + after - twice) * perSlice * perSlice;
    const auto xz = (hn::LoadU(tag, above[1] + x + 1) - hn::LoadU(tag, above[1] + x - 1) -
                     hn::LoadU(tag, below[1] + x + 1) + hn::LoadU(tag, below[1] + x - 1)) *
                    mixed;
    const auto yz = (hn::LoadU(tag, above[2] + x) - hn::LoadU(tag, above[0] + x) - hn::LoadU(tag, below[2] + x) +
                     hn::LoadU(tag, below[0] + x)) *
                    mixed;
    // Smith 1961, "Eigenvalues of a symmetric 3 × 3 matrix".
    const auto mean = (xx + yy + zz) / hn::Set(tag, 3);
    const auto a = xx - mean;
    const auto b = yy - mean;
    const auto c = zz - mean;
    const auto spread =
        hn::Sqrt((a * a + b * b + c * c) / hn::Set(tag, 6) + (xy * xy + xz * xz + yz * yz) / hn::Set(tag, 3));
    const auto determinant = a * (b * c - yz * yz) - xy * (xy * c - yz * xz) + xz * (xy * yz - b * xz);
    const auto r = determinant * half / (spread * spread * spread + hn::Set(tag, 1e-30F));
    hn::StoreU(hn::Sqrt(dx * dx + dy * dy + dz * dz), tag, out.gradient + x);
    hn::StoreU(mean + spread * greatestRoot(tag, r), tag, out.greatest + x);
    hn::StoreU(mean - spread * greatestRoot(tag, hn::Neg(r)), tag, out.least + x);
    hn::StoreU(xx + yy + zz, tag, out.laplacian + x);
}

} // namespace

void weightedSumOnTarget(float* out, const float* const* rows, std::span<const float> weights, std::size_t count) {
    std::size_t x = 0;
    for (; x + hn::Lanes(Floats()) <= count; x += hn::Lanes(Floats()))
        sumAt(Floats(), out, rows, weights, x);
    for (; x < count; ++x)
        sumAt(OneFloat(), out, rows, weights, x);
}

void compressOnTarget(std::uint8_t* out, const float* in, float gain, std::size_t count) {
    std::size_t x = 0;
    for (; x + hn::Lanes(Floats()) <= count; x += hn::Lanes(Floats()))
        compressAt(Floats(), out, in, gain, x);
    for (; x < count; ++x)
        compressAt(OneFloat(), out, in, gain, x);
}

void differentiateOnTarget(const RowNeighbours& around, const DerivativeRows& out, std::size_t count) {
    std::size_t x = 0;
    for (; x + hn::Lanes(Floats()) <= count; x += hn::Lanes(Floats()))
        differentiateAt(Floats(), around, out, x);
    for (; x < count; ++x)
        differentiateAt(OneFloat(), around, out, x);
}

} // namespace gyxel::learning::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gyxel::learning {

HWY_EXPORT(weightedSumOnTarget);
HWY_EXPORT(compressOnTarget);
HWY_EXPORT(differentiateOnTarget);

void weightedSum(float* out, const float* const* rows, std::span<const float> weights, std::size_t count) {
    HWY_DYNAMIC_DISPATCH(weightedSumOnTarget)(out, rows, weights, count);
}

void compress(std::uint8_t* out, const float* in, float gain, std::size_t count) {
    HWY_DYNAMIC_DISPATCH(compressOnTarget)(out, in, gain, count);
}

void differentiate(const RowNeighbours& around, const DerivativeRows& out, std::size_t count) {
    HWY_DYNAMIC_DISPATCH(differentiateOnTarget)(around, out, count);
}

} // namespace gyxel::learning
#endif
