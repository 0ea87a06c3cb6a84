#pragma once

#include "core/values/metric.h"

namespace gyxel {

/// How many neighbours join the voxels of an object: those that share a face, an edge too, or a corner too.
enum class VoxelConnectivity { Six = 6, Eighteen = 18, TwentySix = 26 };

/// Which samples of a matrix are neighbours. The matrix is one plane, or the slices of a volume, each below the one
/// before it (`Voxels::joined`). Code that only asks for neighbours thus serves two dimensions and three.
class Adjacency {
public:
    Adjacency(Connectivity plane) : longestStep_(plane == Connectivity::Eight ? 3 : 1) {}
    Adjacency(VoxelConnectivity connectivity, int slices)
        : slices_(slices), longestStep_(connectivity == VoxelConnectivity::Six        ? 1
                                        : connectivity == VoxelConnectivity::Eighteen ? 2
                                                                                      : 3) {}

    int slices() const { return slices_; }
    bool isVolume() const { return slices_ > 1; }
    /// Along how many axes at once a step to a neighbour may go: 1, 2 or 3.
    int longestStep() const { return longestStep_; }
    Connectivity inPlane() const { return longestStep_ > 1 ? Connectivity::Eight : Connectivity::Four; }

    /// That of the background, where the objects have this one.
    Adjacency opposite() const {
        return {longestStep_ > 1 ? VoxelConnectivity::Six : VoxelConnectivity::TwentySix, slices_};
    }

private:
    int slices_ = 1;
    int longestStep_;
};

} // namespace gyxel
