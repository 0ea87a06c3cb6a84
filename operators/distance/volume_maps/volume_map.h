#pragma once

#include "operators/common/voxels.h"

namespace gyxel::distance {

// The forms for volumes of the functions of the same names, with their sample types, ties and refusals. They take the
// metrics that `volumeMetric` takes, are exact, and take linear time.

/// `euclidean` gives lengths in voxels; see `euclideanMap` for oblong ones. At most 6 bytes a voxel.
Voxels distanceMap(const Voxels& mask, const Metric& metric, Border border, Progress& progress);

/// Under `euclidean` the weights are lengths, on cubic voxels of side `voxelSide`.
Voxels reverseDistance(const Voxels& weights, const Metric& metric, Progress& progress, double voxelSide = 1);

/// `seeds` are int32. Only `euclidean` uses the size of a `voxel`.
Voxels voronoi(const Voxels& seeds, const Metric& metric, cv::Point3d voxel, Progress& progress);

} // namespace gyxel::distance
