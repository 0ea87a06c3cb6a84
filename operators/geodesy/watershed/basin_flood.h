#pragma once

#include "core/base/progress.h"
#include "operators/common/padded_grid.h"

#include <limits>

namespace gyxel::geodesy {

/// The label of a pixel that the flood may not enter.
inline constexpr std::int32_t blocked = std::numeric_limits<std::int32_t>::min();

/// The flood of `watershed`, on two arrays of `grid`. The int32 `labels` hold the markers, `blocked` in the margins,
/// and 0 where the flood may go. They become the basins, with 0 for all other pixels. `levels` are overwritten.
void floodBasins(const PaddedGrid& grid, cv::Mat& levels, cv::Mat& labels, Adjacency adjacency, Progress& progress);

} // namespace gyxel::geodesy
