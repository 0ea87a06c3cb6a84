#pragma once

#include "operators/common/voxels.h"
#include "operators/general/transforms/resample.h"

namespace gyxel::general {

/// As `resized`, for joined slices. Along z, `Cubic` is taken as `Linear`.
cv::Mat resizedVolume(const cv::Mat& joined, int slices, Extent extent, Interpolation interpolation,
                      Progress& progress);

/// The face of a volume that becomes its first slice.
enum class Face { Top, Left };

/// From the top, (x, y, z) goes to (x, z, y); from the left, to (y, z, x).
Voxels resliced(const Voxels& volume, Face from, Progress& progress);

} // namespace gyxel::general
