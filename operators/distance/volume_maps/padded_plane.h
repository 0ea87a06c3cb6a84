#pragma once

#include "core/values/pixels.h"

#include <opencv2/core.hpp>

namespace gyxel::distance {

/// Aligned rows with room around them, so that a vector kernel needs no special case at an edge. The step from row to
/// row is no power of two, which keeps a column in the cache.
template <class T>
class PaddedPlane {
public:
    /// How many rows lie above and below.
    static constexpr int rim = 2;

    /// All samples and the room around them start out as `outside`.
    PaddedPlane(cv::Size size, T outside) : size_(size), step_(cv::alignSize(size.width, 32) + 48) {
        const std::size_t count = step_ * (size.height + 2 * rim + 2);
        samples_.assign(count, outside);
        first_ = cv::alignPtr(samples_.data(), 64) + step_ * (rim + 1);
    }
    PaddedPlane(const PaddedPlane&) = delete;
    PaddedPlane& operator=(const PaddedPlane&) = delete;

    T* row(int y) const { return first_ + y * step(); }
    std::ptrdiff_t step() const { return static_cast<std::ptrdiff_t>(step_); }
    /// A view of the samples.
    cv::Mat pixels() const { return {size_, cv::traits::Type<T>::value, first_, step_ * sizeof(T)}; }

private:
    cv::Size size_;
    std::size_t step_;
    std::vector<T> samples_;
    T* first_ = nullptr;
};

/// A few successive slices of int32, each with a rim of two samples.
class SliceRing {
public:
    SliceRing(cv::Size size, int slices, std::int32_t outside)
        : size_(size), slices_(slices), outside_(outside), plane_({size.width, (size.height + rim) * slices}, outside) {
    }

    /// Slice `z`, which may be negative, shares its place with every `slices`th one.
    std::int32_t* row(int y, int z) const {
        return plane_.row((z + rim * slices_) % slices_ * (size_.height + rim) + y);
    }
    cv::Mat slice(int z) const { return {size_, CV_32S, row(0, z), plane_.step() * sizeof(std::int32_t)}; }
    /// How far in memory the voxel at `step` lies from one in slice `z`.
    std::ptrdiff_t offset(cv::Point3i step, int z) const { return row(step.y, z + step.z) + step.x - row(0, z); }
    /// Undoes what a kernel wrote into the rim after a row.
    void restoreRim(std::int32_t* spoilt) const { std::fill_n(spoilt + size_.width, rim, outside_); }

private:
    static constexpr int rim = PaddedPlane<std::int32_t>::rim;

    cv::Size size_;
    int slices_;
    std::int32_t outside_;
    PaddedPlane<std::int32_t> plane_;
};

} // namespace gyxel::distance
