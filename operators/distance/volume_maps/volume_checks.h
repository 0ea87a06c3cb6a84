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

inline bool isCubic(cv::Point3d voxel) {
    return voxel.x == voxel.y && voxel.x == voxel.z;
}

} // namespace gyxel::distance
