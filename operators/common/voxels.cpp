#include "operators/common/voxels.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/parallel.h"

#include <cmath>
#include <cstring>
#include <limits>

namespace gyxel {
namespace {

/// So many rows of the memory that `first` shares, from its first row on. The result does not know of the rows around
/// it, which OpenCV's filters would otherwise read.
cv::Mat rowsFrom(const cv::Mat& first, int rows, std::size_t step) {
    cv::Mat part(rows, first.cols, first.type(), first.data, step);
    part.u = first.u;
    part.addref();
    return part;
}

} // namespace

Voxels Voxels::uninitialised(Extent extent, int type) {
    checkImageSize(extent.width, extent.height, CV_ELEM_SIZE(type), extent.depth);
    if (std::int64_t{extent.height} * extent.depth > std::numeric_limits<int>::max())
        throw Error("the volume has too many rows; crop it");
    cv::Mat block(extent.height * extent.depth, extent.width, type);
    adviseHugePages(block);
    return fromJoined(block, extent.depth);
}

Voxels Voxels::fromJoined(const cv::Mat& joined, int depth) {
    std::vector<cv::Mat> slices(depth);
    for (int z = 0, height = joined.rows / depth; z < depth; ++z)
        slices[z] = rowsFrom(joined.row(z * height), height, joined.step[0]);
    return Voxels(std::move(slices));
}

cv::Mat Voxels::joined() const {
    const cv::Mat first = asBlock().slice(0);
    return rowsFrom(first, first.rows * extent().depth, first.cols * first.elemSize());
}

Voxels Voxels::zeros(Extent extent, int type) {
    Voxels voxels = uninitialised(extent, type);
    forEachIndex(0, extent.depth, [&](int z) {
        cv::Mat& slice = voxels.slice(z);
        std::memset(slice.data, 0, slice.total() * slice.elemSize());
    });
    return voxels;
}

bool Voxels::isBlock() const {
    const cv::Mat& first = slices_.front();
    for (std::size_t z = 0; z < slices_.size(); ++z) {
        if (!slices_[z].isContinuous() || slices_[z].u != first.u ||
            slices_[z].data != first.data + z * first.total() * first.elemSize())
            return false;
    }
    return true;
}

Voxels Voxels::clone() const {
    Voxels copy = uninitialised(extent(), type());
    forEachIndex(0, extent().depth, [&](int z) { slices_[z].copyTo(copy.slice(z)); });
    return copy;
}

Image Voxels::toImage(Kind kind, std::optional<DistanceRule> rule) const {
    return Image(kind, slices_, std::move(rule)).withAxes({.slices = extent().depth, .isVolume = true});
}

std::int64_t nonZeroCount(const Voxels& voxels) {
    std::int64_t count = 0;
    for (const cv::Mat& slice : voxels.slices())
        count += cv::countNonZero(slice);
    return count;
}

cv::Point3d voxelShape(const Calibration& calibration) {
    // A TIFF rounds the width of a voxel, but not its depth. That must not decide which voxels lie on a ball's rim.
    const auto simplified = [](double ratio) {
        for (int divisor = 1; divisor <= 16; ++divisor) {
            if (const double simple = std::round(ratio * divisor) / divisor; std::abs(simple - ratio) <= 2e-5 * ratio)
                return simple;
        }
        return ratio;
    };
    const cv::Point3d shape = calibration.voxelSize() / calibration.pixelWidth;
    return {1, simplified(shape.y), simplified(shape.z)};
}

VoxelConnectivity voxelConnectivity(const Call& call) {
    if (call.text("connectivity") == "18")
        return VoxelConnectivity::Eighteen;
    return call.connectivity() == Connectivity::Eight ? VoxelConnectivity::TwentySix : VoxelConnectivity::Six;
}

VoxelConnectivity opposite(VoxelConnectivity connectivity) {
    return connectivity == VoxelConnectivity::Six ? VoxelConnectivity::TwentySix : VoxelConnectivity::Six;
}

std::vector<cv::Point3i> neighbourSteps(VoxelConnectivity connectivity) {
    const int farthest = connectivity == VoxelConnectivity::Six        ? 1
                         : connectivity == VoxelConnectivity::Eighteen ? 2
                                                                       : 3;
    std::vector<cv::Point3i> steps;
    for (int cell = 0; cell < 27; ++cell) {
        const cv::Point3i step(cell % 3 - 1, cell / 3 % 3 - 1, cell / 9 - 1);
        if (const int squared = step.dot(step); squared > 0 && squared <= farthest)
            steps.push_back(step);
    }
    return steps;
}

} // namespace gyxel
