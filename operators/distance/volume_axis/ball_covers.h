#pragma once

#include "core/base/progress.h"
#include "operators/distance/volume_metrics/chamfer_mask.h"

namespace gyxel::distance {

/// Whether the open ball of the squared radius `other` around `move` contains that of `value` around the origin, voxel
/// by voxel.
bool coversSquared(int value, cv::Point3i move, int other);

/// Tells which balls of a 3D norm contain which. As in `NormTables`, a ball is known by how far each of its faces falls
/// short of the radius (Normand and Évenou 2008).
class NormCovers {
public:
    /// For values up to `highest`.
    NormCovers(const Metric& norm, int highest, Progress& progress);

    /// The smallest value at `move` whose ball contains the ball of `value`.
    std::int64_t covering(int value, cv::Point3i move) const;
    /// Whether no face falls short. If any ball contains such a ball, then that of one of the mask's neighbours does.
    bool isFull(int value) const;

private:
    struct Face {
        cv::Point3i gradient;
        /// From the value 1 on.
        std::vector<std::uint16_t> shortfalls;
    };

    std::vector<Face> faces_;
};

} // namespace gyxel::distance
