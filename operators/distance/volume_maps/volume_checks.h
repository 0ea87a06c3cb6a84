#pragma once

#include "operators/common/voxels.h"
#include "operators/distance/maps/checks.h"

#include <algorithm>

namespace gyxel::distance {

/// Refuses a uint8 mask in which no distance is finite.
inline void requireBackground(const Voxels& mask, Border border) {
    if (border == Border::Background)
        return;
    const auto hasBackground = [](const cv::Mat& slice) { return cv::countNonZero(slice) < slice.size().area(); };
    if (std::ranges::none_of(mask.slices(), hasBackground))
        requireBackground(mask.slice(0), border);
}

/// The calibrated size of a voxel, with the proportions that `voxelShape` gives it.
inline cv::Point3d voxelSizeOf(const Image& volume) {
    return voxelShape(volume.calibration()) * volume.calibration().pixelWidth;
}

inline bool isCubic(cv::Point3d voxel) {
    return voxel.x == voxel.y && voxel.x == voxel.z;
}

/// The greatest sample of a volume that has no negative ones.
inline double highestOf(const Voxels& values) {
    double highest = 0;
    for (const cv::Mat& slice : values.slices())
        highest = std::max(highest, cv::norm(slice, cv::NORM_INF));
    return highest;
}

/// Refuses `euclidean` on oblong voxels, where different balls can have the same rounded length.
inline void requireRoundBalls(cv::Point3d voxel, const Metric& metric) {
    if (metric.family() == Metric::Family::Euclidean && !isCubic(voxel))
        throw Error("Euclidean balls are not exact on oblong (non-cubic) voxels; run distance with metric=squared, or "
                    "resize the volume to cubic voxels");
}

} // namespace gyxel::distance
