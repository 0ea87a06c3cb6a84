#pragma once

#include "operators/common/voxels.h"

namespace gyxel::measure {

struct Diffusion {
    /// Relative to a block that conducts everywhere; 0 if no path joins the two faces.
    double conductivity = 0;
    /// float32, from 1 on the first face to 0 on the last; 0 on what does not join them.
    Voxels potential;
};

/// Steady diffusion along `axis` (0 for x, 1 for y, 2 for z) through the objects of a uint8 mask of one slice or more.
/// Finite volumes: voxels that share a face conduct, the potentials are fixed on the outer faces of the first and the
/// last layer, and the other sides are closed. Nearly linear time; about 170 bytes for each voxel that conducts.
Diffusion solveDiffusion(const Voxels& mask, int axis, cv::Point3d voxel, Progress& progress);

} // namespace gyxel::measure
