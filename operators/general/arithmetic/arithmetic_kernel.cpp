#include "operators/general/arithmetic/arithmetic_kernel.h"

#include <cfloat>
#include <limits>
#include <type_traits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operators/general/arithmetic/arithmetic_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gyxel::general::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using IntegerTag = hn::ScalableTag<std::int32_t>;
using FloatTag = hn::ScalableTag<float>;

template <class T>
HWY_INLINE auto loadIntegers(const T* samples) {
    return hn::PromoteTo(IntegerTag(), hn::LoadU(hn::Rebind<T, IntegerTag>(), samples));
}

template <class T>
HWY_INLINE auto loadFloats(const T* samples) {
    if constexpr (std::is_same_v<T, float>)
        return hn::LoadU(FloatTag(), samples);
    else
        return hn::ConvertTo(FloatTag(), loadIntegers(samples));
}

/// For any operation but a division.
template <class Vector>
HWY_INLINE Vector combined(Vector a, Arithmetic operation, Vector b) {
    if (operation == Arithmetic::Add)
        return hn::Add(a, b);
    if (operation == Arithmetic::Subtract)
        return hn::Sub(a, b);
    if (operation == Arithmetic::Multiply)
        return hn::Mul(a, b);
    if (operation == Arithmetic::AbsoluteDifference)
        return hn::Abs(hn::Sub(a, b));
    return hn::IfThenElse(operation == Arithmetic::Minimum ? hn::Lt(b, a) : hn::Lt(a, b), b, a);
}

/// Takes more samples at once than int32 does. False for a product, and if a result does not fit.
template <class T>
bool inOwnType(const T* first, Arithmetic operation, const T* second, T* out, std::size_t count) {
    const hn::ScalableTag<T> tag;
    if (operation == Arithmetic::Multiply || count < hn::Lanes(tag))
        return false;
    auto lost = hn::Zero(tag);
    for (std::size_t next = 0; next < count; next += hn::Lanes(tag)) {
        const std::size_t x = HWY_MIN(next, count - hn::Lanes(tag));
        const auto a = hn::LoadU(tag, first + x);
        const auto b = hn::LoadU(tag, second + x);
        auto result = operation == Arithmetic::Minimum ? hn::Min(a, b) : hn::Max(a, b);
        if (operation == Arithmetic::Add) {
            result = hn::SaturatedAdd(a, b);
            lost = hn::Or(lost, hn::Xor(result, hn::Add(a, b)));
        } else if (operation == Arithmetic::Subtract) {
            result = hn::Sub(a, b);
            lost = hn::Or(lost, hn::SaturatedSub(b, a));
        } else if (operation == Arithmetic::AbsoluteDifference) {
            result = hn::Sub(result, hn::Min(a, b));
        }
        hn::StoreU(result, tag, out + x);
    }
    return hn::AllTrue(tag, hn::Eq(lost, hn::Zero(tag)));
}

template <class T, class Result>
std::optional<RowOutcome> inIntegers(const T* first, Arithmetic operation, const T* second, Result* out,
                                     std::size_t count) {
    if constexpr (std::is_same_v<T, Result>) {
        if (inOwnType(first, operation, second, out, count))
            return RowOutcome{sizeof(T) == 1 ? CV_8U : CV_16U};
    }
    const IntegerTag tag;
    const hn::Rebind<Result, IntegerTag> narrow;
    // All bits together tell which type is wide enough.
    auto bits = hn::Zero(tag);
    for (std::size_t next = 0; next < count; next += hn::Lanes(tag)) {
        const std::size_t x = HWY_MIN(next, count - hn::Lanes(tag));
        const auto exact = combined(loadIntegers(first + x), operation, loadIntegers(second + x));
        bits = hn::Or(bits, exact);
        if constexpr (std::is_same_v<Result, std::int32_t>)
            hn::StoreU(exact, tag, out + x);
        else
            hn::StoreU(hn::DemoteTo(narrow, exact), narrow, out + x);
    }
    if (hn::AllFalse(tag, hn::Lt(bits, hn::Zero(tag)))) {
        const int most = hn::GetLane(hn::MaxOfLanes(tag, bits));
        return RowOutcome{most > UINT16_MAX ? CV_32S : most > UINT8_MAX ? CV_16U : CV_8U};
    }
    // A negative product has overflowed.
    return operation == Arithmetic::Multiply ? std::nullopt : std::optional(RowOutcome{CV_32S});
}

/// One operation on floats rounds as it does on doubles that are then rounded to floats.
template <class T>
std::optional<RowOutcome> inFloats(const T* first, Arithmetic operation, const T* second, float* out,
                                   std::size_t count) {
    const FloatTag tag;
    auto sound = hn::Eq(hn::Zero(tag), hn::Zero(tag));
    auto undefined = hn::Not(sound);
    for (std::size_t next = 0; next < count; next += hn::Lanes(tag)) {
        const std::size_t x = HWY_MIN(next, count - hn::Lanes(tag));
        const auto a = loadFloats(first + x);
        const auto b = loadFloats(second + x);
        const auto isZero = hn::Eq(b, hn::Zero(tag));
        const bool divides = operation == Arithmetic::Divide;
        auto result = divides ? hn::IfThenZeroElse(isZero, hn::Div(a, b)) : combined(a, operation, b);
        // The greatest float may have been rounded down from more.
        sound = hn::And(sound, hn::And(hn::Lt(hn::Abs(result), hn::Set(tag, FLT_MAX)), hn::Eq(b, b)));
        if (divides) {
            undefined = hn::Or(undefined, isZero);
            result = hn::IfThenElse(isZero, hn::Set(tag, std::numeric_limits<float>::quiet_NaN()), result);
        }
        hn::StoreU(result, tag, out + x);
    }
    return hn::AllTrue(tag, sound) ? std::optional(RowOutcome{CV_32F, !hn::AllFalse(tag, undefined)}) : std::nullopt;
}

template <class T>
std::optional<RowOutcome> calculateSamples(const cv::Mat& first, Arithmetic operation, const cv::Mat& second, int y,
                                           cv::Mat& result) {
    const T* a = first.ptr<T>(y);
    const T* b = second.ptr<T>(second.rows > 1 ? y : 0);
    const std::size_t count = static_cast<std::size_t>(first.cols) * first.channels();
    if (count < hn::Lanes(FloatTag()))
        return std::nullopt;
    if (result.depth() == CV_32F)
        return inFloats(a, operation, b, result.ptr<float>(y), count);
    if constexpr (std::is_integral_v<T>) {
        if (operation != Arithmetic::Divide) {
            return result.depth() == CV_8U    ? inIntegers(a, operation, b, result.ptr<std::uint8_t>(y), count)
                   : result.depth() == CV_16U ? inIntegers(a, operation, b, result.ptr<std::uint16_t>(y), count)
                                              : inIntegers(a, operation, b, result.ptr<std::int32_t>(y), count);
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<RowOutcome> calculateRowOnTarget(const cv::Mat& first, Arithmetic operation, const cv::Mat& second, int y,
                                               cv::Mat& result) {
    if (first.depth() == CV_8U)
        return calculateSamples<std::uint8_t>(first, operation, second, y, result);
    if (first.depth() == CV_16U)
        return calculateSamples<std::uint16_t>(first, operation, second, y, result);
    return first.depth() == CV_32F ? calculateSamples<float>(first, operation, second, y, result) : std::nullopt;
}

} // namespace gyxel::general::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gyxel::general {

HWY_EXPORT(calculateRowOnTarget);

std::optional<RowOutcome> calculateRow(const cv::Mat& first, Arithmetic operation, const cv::Mat& second, int y,
                                       cv::Mat& result) {
    return HWY_DYNAMIC_DISPATCH(calculateRowOnTarget)(first, operation, second, y, result);
}

} // namespace gyxel::general
#endif
