#pragma once

#include "operators/learning/nuclei/volume_maps.h"

namespace gyxel::learning {

/// As `nucleusLabels`, in three dimensions: int32 labels of `extent`, which are 0 wherever the mask `valid` is.
cv::Mat nucleusLabels(const VolumeMaps& maps, const cv::Mat& valid, Extent extent, double leastVoxels,
                      Progress& progress);

} // namespace gyxel::learning
