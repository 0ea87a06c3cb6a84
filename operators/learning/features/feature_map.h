#pragma once

#include "operators/common/voxels.h"

namespace gyxel::learning {

/// The forest takes the pixels in blocks of this size, and each feature of a block row by row.
inline constexpr int blockWidth = 16;
inline constexpr int blockHeight = 4;
inline constexpr int blockPixels = blockWidth * blockHeight;

/// One filter's response, as bytes. A coarse one is kept at a lower resolution, and read by linear interpolation.
struct FeatureMap {
    Voxels bytes;
    /// How many times the sides, and the number of slices, have been halved. At most 5.
    int halvings = 0;
    int sliceHalvings = 0;

    /// At a voxel of the full image.
    std::int8_t at(cv::Point3i voxel) const;
    /// The same for the blocks that tile `area` of slice `z`, in raster order and `blockStride` bytes apart.
    /// The sides of `area` are multiples of a block's, and it may reach beyond the image.
    void read(cv::Rect area, int z, std::int8_t* blocks, std::size_t blockStride) const;
};

} // namespace gyxel::learning
