#include "operators/general/transforms/volume_geometry.h"

#include "core/base/parallel.h"
#include "operators/common/samples.h"
#include "operators/common/slice_filters.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cmath>

namespace gyxel::general {
namespace {

/// The mean of what slice `z` of `now` covers where there are fewer than `before`, and otherwise a linear mix.
SliceWeights weightsOfNewSlice(int z, int now, int before) {
    const double step = double(before) / now;
    SliceWeights weights;
    if (step > 1) {
        for (int old = static_cast<int>(z * step); old < before && old < (z + 1) * step; ++old)
            weights[old] = (std::min(old + 1.0, (z + 1) * step) - std::max<double>(old, z * step)) / step;
        return weights;
    }
    const double at = std::clamp((z + 0.5) * step - 0.5, 0.0, before - 1.0);
    const auto below = static_cast<int>(at);
    weights[below] = 1 - (at - below);
    weights[std::min(below + 1, before - 1)] += at - below;
    return weights;
}

} // namespace

cv::Mat resizedVolume(const cv::Mat& joined, int slices, Extent extent, Interpolation interpolation,
                      Progress& progress) {
    const bool isNearest = interpolation == Interpolation::Nearest;
    const cv::Mat flat = mapSlices(joined, slices, progress, [&](const cv::Mat& slice) {
        return resized(isNearest ? slice : asReals(slice), extent.sliceSize(), interpolation);
    });
    if (!isNearest) {
        const auto weights = [&](int z) { return weightsOfNewSlice(z, extent.depth, slices); };
        return atDepth(sumSlices(flat, slices, extent.depth, progress, weights), joined.depth());
    }
    const Voxels source = Voxels::fromJoined(flat, slices);
    Voxels result = Voxels::uninitialised(extent, joined.type());
    for (int z = 0; z < extent.depth; ++z)
        source.slice(static_cast<int>((2 * std::int64_t{z} + 1) * slices / (2 * extent.depth))).copyTo(result.slice(z));
    return result.joined();
}

Voxels resliced(const Voxels& volume, Face from, Progress& progress) {
    const Extent old = volume.extent();
    const Extent extent =
        from == Face::Top ? Extent{old.width, old.depth, old.height} : Extent{old.height, old.depth, old.width};
    Voxels result = Voxels::uninitialised(extent, volume.type());
    forEachIndex(0, old.depth, [&](int z) {
        progress.check();
        const cv::Mat rows = from == Face::Top ? volume.slice(z) : transposed(volume.slice(z));
        for (int row = 0; row < rows.rows; ++row)
            std::copy_n(rows.ptr(row), rows.cols * rows.elemSize(), result.slice(row).ptr(z));
    });
    return result;
}

} // namespace gyxel::general
