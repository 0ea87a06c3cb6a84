#pragma once

#include "core/values/image.h"

#include <functional>

namespace gyxel::reference {

// Volumes by exhaustive search. Each result lists its voxels in scan order.

/// What a move costs.
using VoxelCost = std::function<double(cv::Point3i move)>;

/// The squared length, for voxels of this size.
VoxelCost squaredCost(cv::Point3d voxel = {1, 1, 1});
/// The cheapest path of the moves of a 3D mask, for moves of up to `reach` voxels along each axis.
VoxelCost pathCost(const Metric& mask, int reach);

/// The least cost to any background voxel.
std::vector<double> volumeDistances(const Image& mask, const VoxelCost& cost, Border border);
/// The greatest weight less the cost to it, or 0.
std::vector<double> volumeBalls(const Image& weights, const VoxelCost& cost);
/// The lowest label among the nearest non-zero voxels.
std::vector<double> volumeZones(const Image& seeds, const VoxelCost& cost);
/// The values of `map` whose ball lies, voxel by voxel, in the ball of no other. No radius may exceed `reach`.
std::vector<double> maximalVolumeBalls(const Image& map, const VoxelCost& cost, int reach);
/// The diameter of the largest inscribed ball that covers each voxel.
std::vector<double> volumeThickness(const Image& mask, cv::Point3d voxel, Border border);

} // namespace gyxel::reference
