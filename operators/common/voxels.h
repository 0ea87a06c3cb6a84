#pragma once

#include "core/operator/call.h"
#include "operators/common/adjacency.h"

namespace gyxel {

/// The size of a volume, in voxels.
struct Extent {
    int width = 0;
    int height = 0;
    int depth = 0;

    cv::Size sliceSize() const { return {width, height}; }
    std::int64_t count() const { return std::int64_t{width} * height * depth; }
    /// In a block of voxels in which x changes fastest.
    std::int64_t indexOf(int x, int y, int z) const { return (std::int64_t{z} * height + y) * width + x; }
    cv::Point3i pointAt(std::int64_t index) const {
        const std::int64_t row = index / width;
        return {static_cast<int>(index % width), static_cast<int>(row % height), static_cast<int>(row / height)};
    }
    bool contains(cv::Point3i at) const {
        return at.x >= 0 && at.y >= 0 && at.z >= 0 && at.x < width && at.y < height && at.z < depth;
    }

    bool operator==(const Extent&) const = default;
};

/// The slices of one volume. Like a `cv::Mat`, copies share their samples, and those of an image must not be written
/// to.
class Voxels {
public:
    Voxels() = default;
    explicit Voxels(std::vector<cv::Mat> slices) : slices_(std::move(slices)) {}
    /// The pages of an image of one channel and one frame, as `runOnVolume` gets it.
    explicit Voxels(const Image& volume) : slices_(volume.pages()) {}

    /// One block of an OpenCV `type`, after a check of the limits and the memory budget.
    static Voxels uninitialised(Extent extent, int type);
    static Voxels zeros(Extent extent, int type);
    /// The reverse of `joined`. It shares the samples.
    static Voxels fromJoined(const cv::Mat& joined, int depth);

    bool empty() const { return slices_.empty(); }
    Extent extent() const { return {slices_.front().cols, slices_.front().rows, static_cast<int>(slices_.size())}; }
    int type() const { return slices_.front().type(); }
    const std::vector<cv::Mat>& slices() const { return slices_; }
    const cv::Mat& slice(int z) const { return slices_[z]; }
    cv::Mat& slice(int z) { return slices_[z]; }

    template <class Sample>
    const Sample* row(int y, int z) const {
        return slices_[z].ptr<Sample>(y);
    }
    template <class Sample>
    Sample* row(int y, int z) {
        return slices_[z].ptr<Sample>(y);
    }

    /// Whether `row(0, 0)` is the start of one block that `Extent::indexOf` addresses.
    bool isBlock() const;
    /// These voxels if they are one block, and otherwise a copy that is.
    Voxels asBlock() const { return isBlock() ? *this : clone(); }
    /// A new block with the same samples.
    Voxels clone() const;

    /// One matrix with each slice below the one before it. It shares the samples if they are one block.
    cv::Mat joined() const;

    /// As a volume; `rule` goes with `Kind::Distance` alone.
    Image toImage(Kind kind, std::optional<DistanceRule> rule = std::nullopt) const;

private:
    std::vector<cv::Mat> slices_;
};

std::int64_t nonZeroCount(const Voxels& voxels);

/// The size of a voxel in units of its width, so that x is 1.
cv::Point3d voxelShape(const Calibration& calibration);

/// From the parameter `connectivity`, in which 8 stands for 26, and 4 for 6.
VoxelConnectivity voxelConnectivity(const Call& call);
/// That of the background around such objects.
VoxelConnectivity opposite(VoxelConnectivity connectivity);
/// The steps to the neighbours, in scan order: the first half come before the voxel.
std::vector<cv::Point3i> neighbourSteps(VoxelConnectivity connectivity);

} // namespace gyxel
