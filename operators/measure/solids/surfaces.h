#pragma once

#include "operators/common/voxels.h"

#include <unordered_map>

namespace gyxel::measure {

// Corner i of a cube of 2×2×2 voxels lies at (i & 1, i >> 1 & 1, i >> 2), and is bit i of a pattern.

/// In eighths, what the corners in `region` add to the Euler number of `object` at the middle of the cube.
int eulerEighths(unsigned object, unsigned region);

inline constexpr int directionCount = 13;

/// The area that each crossing of a surface stands for, along the first `steps` of `neighbourSteps`. A direction counts
/// with the part of the sphere that is nearer to it than to any other.
std::array<double, directionCount> areaPerCrossing(const std::vector<cv::Point3i>& steps, cv::Point3d voxel);

/// What the cubes of 2×2×2 voxels tell about one label.
struct SurfaceFacts {
    /// By Crofton's formula in 13 directions (Ohser and Mücklich 2000).
    double area = 0;
    /// Components − tunnels + cavities, under 26-connectivity.
    std::int64_t euler = 0;
    bool touchesOtherLabel = false;
};

/// For each non-zero label of an int32 volume. Other labels and the outside count as background. Linear time.
std::unordered_map<int, SurfaceFacts> surfacesOf(const Voxels& labels, cv::Point3d voxel, Progress& progress);

} // namespace gyxel::measure
