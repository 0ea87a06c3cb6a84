#pragma once

#include "operators/common/voxels.h"

namespace gyxel::distance {

/// The open ball {q : d(0, q) < value} as a mask of odd size. It has no empty margin, unless it is a single voxel.
/// `metric` comes from `volumeMetric`, and `euclidean` counts as `squared`.
Voxels solidBallMask(const Metric& metric, std::int64_t value, Progress& progress);

/// The distance from each voxel of `ball` to its centre, in the sample type of `distanceMap`; 0 outside the ball.
Voxels distancesToCentre(const Voxels& ball, const Metric& metric, Progress& progress);

} // namespace gyxel::distance
