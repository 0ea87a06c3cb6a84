#pragma once

#include "operators/common/adjacency.h"

#include <hwy/cache_control.h>
#include <opencv2/core/mat.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

namespace gyxel {

/// Whether values keep their order or are inverted. Inverting them turns an algorithm into its dual.
enum class Order { Upright, Inverted };

/// Lays out a page, or the joined slices of a volume, in one array with a margin on every side, so that a pixel is one
/// index and its neighbours need no bounds check. The value in the margin is the border rule. Byte offsets have 64
/// bits. Indices have 32, which is enough for any page and halves the size of the queues that hold them.
class PaddedGrid {
public:
    /// How many samples may be read beyond the last margin.
    static constexpr int slack = 64;

    /// `size` is that of the joined slices.
    explicit PaddedGrid(cv::Size size, int margin = 1, int slices = 1);
    PaddedGrid(cv::Size size, Adjacency adjacency) : PaddedGrid(size, 1, adjacency.slices()) {}

    cv::Size size() const { return size_; }
    int slices() const { return slices_; }
    int stride() const { return stride_; }
    /// From a voxel to the one behind it; 0 in a plane.
    int sliceStride() const { return sliceStride_; }
    /// The number of indices, margins included.
    int count() const { return count_; }
    /// In a volume, these two are for the first slice.
    int index(int x, int y) const { return origin_ + y * stride_ + x; }
    cv::Point point(int index) const { return {index % stride_ - margin_, index / stride_ - margin_}; }
    /// The index of the first pixel of a row of the joined slices.
    int rowStart(int row) const { return index(0, row % sliceHeight_) + row / sliceHeight_ * sliceStride_; }
    int offset(cv::Point move) const { return move.y * stride_ + move.x; }
    int voxelOffset(cv::Point3i move) const { return move.z * sliceStride_ + move.y * stride_ + move.x; }
    /// The offsets of the neighbours, the nearest first.
    std::span<const int> neighbours(Adjacency adjacency) const {
        constexpr std::array<std::size_t, 3> inVolume{6, 18, 26};
        return {neighbours_.data(), slices_ > 1                   ? inVolume[adjacency.longestStep() - 1]
                                    : adjacency.longestStep() > 1 ? 8U
                                                                  : 4U};
    }

    /// Calls `action(index)` for each pixel, in raster order.
    template <class Action>
    void forEachPixel(const Action& action) const {
        for (int y = 0; y < size_.height; ++y) {
            for (int p = rowStart(y), end = p + size_.width; p < end; ++p)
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
        if (slices_ == 1)
            return;
        for (const int slice : {-sliceStride_, sliceStride_}) {
            for (const int row : {slice - stride_, slice, slice + stride_})
                hwy::Prefetch(sample + row * bytes);
        }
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
    /// The part of `array` within the margins of one slice, as an image that shares its samples.
    cv::Mat inside(const cv::Mat& array, int slice = 0) const;
    /// A uint8 array of 255, with 0 in the margins.
    cv::Mat insideMask() const;

private:
    cv::Size size_;
    int margin_;
    int slices_;
    int sliceHeight_;
    int stride_;
    int sliceStride_ = 0;
    int origin_ = 0;
    int count_ = 0;
    std::array<int, 26> neighbours_;
};

} // namespace gyxel
