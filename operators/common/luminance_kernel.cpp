#include "operators/common/luminance_kernel.h"

#include <cstdint>
#include <type_traits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operators/common/luminance_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gyxel::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Tag, class Vector>
HWY_INLINE auto weighted(Tag tag, Vector samples, hn::TFromD<Tag> weight) {
    const hn::Rebind<std::int32_t, Tag> integers;
    if constexpr (std::is_same_v<Vector, hn::Vec<hn::Rebind<float, Tag>>>)
        return hn::Mul(hn::Set(tag, weight), hn::PromoteTo(tag, samples));
    else if constexpr (std::is_same_v<hn::TFromD<Tag>, float>)
        return hn::Mul(hn::Set(tag, weight), hn::ConvertTo(tag, hn::PromoteTo(integers, samples)));
    else
        return hn::Mul(hn::Set(tag, weight), hn::PromoteTo(tag, hn::PromoteTo(integers, samples)));
}

template <class T>
int writeRow(const T* colour, T* grey, int width) {
    // For bytes, floats round to the same integer as doubles do.
    using Tag = hn::ScalableTag<std::conditional_t<sizeof(T) == 1, float, double>>;
    const Tag tag;
    const hn::Rebind<T, Tag> samples;
    const int lanes = static_cast<int>(hn::Lanes(tag));
    int x = 0;
    for (; x + lanes <= width; x += lanes) {
        auto red = hn::Zero(samples);
        auto green = red;
        auto blue = red;
        hn::LoadInterleaved3(samples, colour + 3 * x, red, green, blue);
        const auto sum = hn::Add(hn::Add(weighted(tag, red, 299), weighted(tag, green, 587)), weighted(tag, blue, 114));
        const auto mean = hn::Div(sum, hn::Set(tag, 1000));
        if constexpr (sizeof(T) == 1) {
            hn::StoreU(hn::DemoteTo(samples, hn::NearestInt(mean)), samples, grey + x);
        } else if constexpr (sizeof(T) == 2) {
            const auto rounded = hn::DemoteTo(hn::Rebind<std::int32_t, Tag>(), hn::Round(mean));
            hn::StoreU(hn::DemoteTo(samples, rounded), samples, grey + x);
        } else {
            hn::StoreU(hn::DemoteTo(samples, mean), samples, grey + x);
        }
    }
    return x;
}

} // namespace

int writeLuminancesOnTarget(const cv::Mat& colour, int y, cv::Mat& grey) {
    // Emulated vectors gain nothing, and they would narrow an infinity to the greatest float.
    if ((HWY_TARGET & (HWY_SCALAR | HWY_EMU128)) != 0)
        return 0;
    if (grey.depth() == CV_8U)
        return writeRow(colour.ptr<std::uint8_t>(y), grey.ptr<std::uint8_t>(y), grey.cols);
    if (grey.depth() == CV_16U)
        return writeRow(colour.ptr<std::uint16_t>(y), grey.ptr<std::uint16_t>(y), grey.cols);
    return grey.depth() == CV_32F ? writeRow(colour.ptr<float>(y), grey.ptr<float>(y), grey.cols) : 0;
}

} // namespace gyxel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gyxel {

HWY_EXPORT(writeLuminancesOnTarget);

int writeLuminances(const cv::Mat& colour, int y, cv::Mat& grey) {
    return HWY_DYNAMIC_DISPATCH(writeLuminancesOnTarget)(colour, y, grey);
}

} // namespace gyxel
#endif
