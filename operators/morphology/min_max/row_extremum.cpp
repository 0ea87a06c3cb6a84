#include "operators/morphology/min_max/row_extremum.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <limits>

namespace gyxel::morphology {

RowExtremum RowExtremum::ofLevels(Extremum extremum, int depth) {
    return {extremum, depth == CV_8U    ? Lanes::UInt8
                      : depth == CV_16U ? Lanes::UInt16
                      : depth == CV_32S ? Lanes::Int32
                                        : Lanes::Float32};
}

RowExtremum::RowExtremum(Extremum extremum, Lanes lanes)
    : extremum_(extremum), lanes_(lanes), kernel_(rowKernel(extremum, lanes)) {}

void RowExtremum::into(std::uint8_t* out, const std::uint8_t* other, int samples) const {
    (*this)(out, std::array<const std::uint8_t*, 2>{out, other}, samples);
}

void RowExtremum::fillNeutral(std::uint8_t* out, int samples) const {
    using Limits = std::numeric_limits<std::int32_t>;
    const bool minimum = extremum_ == Extremum::Minimum;
    if (lanes_ == Lanes::Int32)
        std::fill_n(reinterpret_cast<std::int32_t*>(out), samples, minimum ? Limits::max() : Limits::min());
    else if (lanes_ == Lanes::Float32)
        std::fill_n(reinterpret_cast<float*>(out), samples, minimum ? HUGE_VALF : -HUGE_VALF);
    else
        std::memset(out, minimum ? 255 : 0, samples * sampleBytes());
}

void RowExtremum::load(std::uint8_t* out, const Patch& source, cv::Point start, int samples) const {
    const cv::Point at = start - source.corner;
    const int begin = std::max(-at.x, 0);
    const int end = std::min(source.samples.cols - at.x, samples);
    if (at.y < 0 || at.y >= source.samples.rows || begin >= end) {
        fillNeutral(out, samples);
        return;
    }
    const std::ptrdiff_t bytes = sampleBytes();
    fillNeutral(out, begin);
    std::memcpy(out + begin * bytes, source.samples.ptr(at.y) + (at.x + begin) * bytes, (end - begin) * bytes);
    fillNeutral(out + end * bytes, samples - end);
}

} // namespace gyxel::morphology
