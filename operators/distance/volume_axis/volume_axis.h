#pragma once

#include "operators/common/voxels.h"

namespace gyxel::distance {

/// The centres of the maximal balls of `map` with their values, and 0 elsewhere, in the type of `map`. The frame does
/// not clip balls. Refuses a `map` that is not the `distanceMap` of its own non-zero voxels. Exact at every radius, for
/// the metrics of `volumeMetric`; `euclidean` needs cubic voxels.
///
/// Look-up tables drop the balls that a neighbour's ball contains. A ball that lies in another also lies in a maximal
/// one, so those that are left are then compared with each other. Remy and Thiel 2002 and 2005.
Voxels medialAxis(const Voxels& map, const Metric& metric, Border border, Progress& progress);

} // namespace gyxel::distance
