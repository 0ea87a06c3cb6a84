#pragma once

#include "operators/learning/features/feature_map.h"
#include "operators/learning/forest/forest.h"

namespace gyxel::learning {

/// For each class, how many trees vote for it at each voxel, as uint8. The first feature has the full resolution.
std::vector<Voxels> votesOf(const Forest& forest, const std::vector<FeatureMap>& features, Progress& progress);

} // namespace gyxel::learning
