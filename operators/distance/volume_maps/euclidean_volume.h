#pragma once

#include "operators/common/voxels.h"

#include <span>

namespace gyxel::distance {

// The Euclidean transforms of a volume. They are exact, run on all threads, take nearly linear time and 4 bytes a
// voxel. A mask is uint8, and must have background under `Border::Ignore`. `voxel` is the size of a voxel, which may be
// oblong. Along z first, then the lower envelopes along y and x (Saito and Toriwaki 1994).

/// The squared distance to the background in voxels, as int32 in one block. Refuses a value beyond that type.
Voxels squaredMap(const Voxels& mask, Border border, Progress& progress);

/// The distance to the background in the unit of `voxel`, as float in one block.
Voxels euclideanMap(const Voxels& mask, Border border, cv::Point3d voxel, Progress& progress);

/// Calls `take` once for each row, from several threads, with its squared distances in squared voxel widths. All rows
/// of a slice come in order, on one thread.
void forEachSquaredRow(const Voxels& mask, Border border, cv::Point3d voxel, Progress& progress,
                       const std::function<void(int y, int z, std::span<const double> squares)>& take);

/// The same with the move from each voxel to a nearest background voxel, which with `Border::Background` may be just
/// outside the volume. On cubic voxels a tie goes to the lowest x, then y, then z.
void forEachNearestRow(const Voxels& mask, Border border, cv::Point3d voxel, Progress& progress,
                       const std::function<void(int y, int z, std::span<const cv::Point3i> moves)>& take);

/// Those moves along x, y and z, as int32.
std::array<Voxels, 3> nearestBackgroundVoxels(const Voxels& mask, Border border, cv::Point3d voxel, Progress& progress);

} // namespace gyxel::distance
