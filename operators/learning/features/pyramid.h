#pragma once

#include "operators/common/voxels.h"

namespace gyxel::learning {

// These take float32 voxels, of which a plane is one slice. Beyond the border, the outermost voxels are repeated.
// `sliceSpacing` is the distance between slices in pixels.

/// Calls `work(z, begin, end)` for bands of rows that tile `extent`, on all threads.
void forEachRowBand(Extent extent, Progress& progress, const std::function<void(int z, int begin, int end)>& work);

/// Smoothed by a Gaussian that is round in space. It gives the same bits on every processor, as OpenCV's does not.
Voxels smoothed(const Voxels& values, double sigma, double sliceSpacing, Progress& progress);

/// The means of 2×2 pixels, and with `alsoSlices` of 2×2×2 voxels.
Voxels halved(const Voxels& values, bool alsoSlices, Progress& progress);

} // namespace gyxel::learning
