#pragma once

#include "operators/common/voxels.h"

namespace gyxel {

/// Calls `run` on a volume as if it were one page, in which each slice lies below the one before it. Image results of
/// that size become volumes again. This suits an operator that looks at values but not at places, or that finds its
/// neighbours by `adjacencyOf`. Throws an `Error` for a volume that is larger than a page may be.
std::vector<Value> runOnJoined(Call& call, const std::function<std::vector<Value>(Call&)>& run);
/// The same with the operator's own `run`: `.runOnVolume = runOnJoinedSlices`.
std::vector<Value> runOnJoinedSlices(Call& call);

/// Calls the operator's own `run` on each slice, for an operator that is right on a volume in that way.
std::vector<Value> runSliceBySlice(Call& call);

/// How a matrix is made of slices. The default is one plane.
struct Slicing {
    int count = 1;
    /// As `voxelShape` gives it.
    cv::Point3d voxel{1, 1, 1};
};

Slicing slicingOf(const Call& call);
/// How many slices the inputs of a call hold; 1 unless it is on a volume.
int sliceCountOf(const Call& call);
/// From the parameter `connectivity`.
Adjacency adjacencyOf(const Call& call);

} // namespace gyxel
