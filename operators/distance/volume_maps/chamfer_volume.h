#pragma once

#include "operators/common/voxels.h"

namespace gyxel::distance {

/// The highest value that `scanVolume` takes, and what stands for an infinite distance.
inline constexpr std::int32_t unreached = INT32_MAX - maxChamferWeight;

/// Replaces each int32 of `values` by the minimum of values(q) + d(p, q) under a 3D `norm`, where every voxel beyond
/// the frame holds `outside`. If `labels` (int32) is given, each gets the lowest label among the best q. Two scans, on
/// one thread (Borgefors 1984).
void scanVolume(Voxels& values, const Metric& norm, std::int32_t outside, Progress& progress, Voxels* labels = nullptr);

} // namespace gyxel::distance
