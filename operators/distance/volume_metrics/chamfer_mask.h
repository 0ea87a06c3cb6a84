#pragma once

#include "core/values/metric.h"

#include <opencv2/core/types.hpp>

#include <cstdint>

namespace gyxel::distance {

/// One move of a 3D chamfer mask.
struct VoxelMove {
    cv::Point3i step;
    int weight = 0;
};

/// What `metric` means in a volume: `d4`, `d8`, `3-4` and `5-7-11` become the 3D masks that agree with them within a
/// slice. Refuses other 2D masks, sequences, and 3D masks that are not norms.
Metric volumeMetric(const Metric& metric);

/// The 3D mask with these weights for `visiblePoints3d`.
Metric maskOfWeights(const std::array<int, 6>& weights);

/// The moves of a 3D mask with x ≥ y ≥ z ≥ 0, and all its moves in scan order.
std::vector<VoxelMove> generatorsOf(const Metric& mask);
std::vector<VoxelMove> movesOf(const Metric& mask);

/// The mirror image of `move` with x ≥ y ≥ z ≥ 0.
cv::Point3i sortedMove(cv::Point3i move);

/// The distance between two voxels by a direct formula, under a 3D mask that is a norm.
class ChamferNorm {
public:
    /// Takes the masks that `volumeMetric` takes.
    explicit ChamferNorm(const Metric& mask);

    std::int64_t raw(cv::Point3i move) const;
    /// For each face of the ball up to symmetry, what one voxel along x, y and z costs there, with x ≥ y ≥ z ≥ 0.
    const std::vector<cv::Point3i>& gradients() const { return gradients_; }

private:
    std::vector<cv::Point3i> gradients_;
};

} // namespace gyxel::distance
