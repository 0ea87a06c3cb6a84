#pragma once

#include "core/values/metric.h"

#include <hwy/cache_control.h>
#include <opencv2/core/mat.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

namespace gyxel {

/// Whether values keep their order or are inverted. Inverting them turns an algorithm into its dual.
enum class Order { Upright, Inverted };

/// Lays out a page in one array with a margin on every side, so that a pixel is one index and its neighbours need no
/// bounds check. The value in the margin is the border rule. Byte offsets have 64 bits. Indices have 32, which is
/// enough for any page and halves the size of the queues that hold them.
class PaddedGrid {
public:
    /// How many samples may be read beyond the last margin.
    static constexpr int slack = 64;

    explicit PaddedGrid(cv::Size size, int margin = 1);

    cv::Size size() const { return size_; }
    int stride() const { return stride_; }
    /// The number of indices, margins included.
    int count() const { return stride_ * (size_.height + 2 * margin_); }
    int index(int x, int y) const { return (y + margin_) * stride_ + x + margin_; }
    int offset(cv::Point move) const { return move.y * stride_ + move.x; }
    cv::Point point(int index) const { return {index % stride_ - margin_, index / stride_ - margin_}; }
    /// The offsets of the neighbours; the four that share a side come first.
    std::span<const int> neighbours(Connectivity connectivity) const {
        return {neighbours_.data(), connectivity == Connectivity::Eight ? 8U : 4U};
    }

    /// Calls `action(index)` for each pixel, in raster order.
    template <class Action>
    void forEachPixel(const Action& action) const {
        for (int y = 0; y < size_.height; ++y) {
            for (int p = index(0, y), end = p + size_.width; p < end; ++p)
                action(p);
        }
    }

    /// Starts to fetch the neighbourhood of a pixel. A flood would otherwise spend its time waiting for memory.
    HWY_INLINE void prefetch(const cv::Mat& array, int index) const {
        const auto bytes = static_cast<std::ptrdiff_t>(array.step[1]);
        const std::uint8_t* sample = array.data + index * bytes;
        hwy::Prefetch(sample - stride_ * bytes);
        hwy::Prefetch(sample);
        hwy::Prefetch(sample + stride_ * bytes);
    }

    /// Calls `action(index)` for each of `pixels`, which may lie far apart, while the neighbourhoods of those to come
    /// are fetched from `first`, and from `second` unless that is empty.
    template <class Action>
    void forEachAhead(std::span<const int> pixels, const cv::Mat& first, const cv::Mat& second,
                      const Action& action) const {
        constexpr std::size_t lead = 8;
        for (std::size_t i = 0; i < pixels.size(); ++i) {
            const int coming = pixels[std::min(i + lead, pixels.size() - 1)];
            prefetch(first, coming);
            if (second.data)
                prefetch(second, coming);
            action(pixels[i]);
        }
    }

    /// An array of one OpenCV `type`, filled with `value`.
    cv::Mat filled(int type, double value) const;
    /// An array that holds `pixels`, with every bit flipped if `Inverted`, and `outside` as it is in the margins.
    cv::Mat wrap(const cv::Mat& pixels, double outside, Order order = Order::Upright) const;
    /// The reverse, as an image of its own.
    cv::Mat unwrap(const cv::Mat& array, Order order = Order::Upright) const;
    /// The same with no second copy: the rows are moved together within `array`, which the image then shares.
    cv::Mat unwrapInPlace(cv::Mat& array) const;
    /// The part of `array` within the margins, as an image that shares its samples.
    cv::Mat inside(const cv::Mat& array) const;

private:
    cv::Size size_;
    int margin_;
    int stride_;
    std::array<int, 8> neighbours_;
};

} // namespace gyxel
