#pragma once

#include "core/base/progress.h"
#include "operators/common/adjacency.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::geodesy {

/// Floods `relief` (any sample type, no NaN) from the positive int32 `markers`, within `mask` (uint8, or empty for the
/// whole image), and gives each pixel the marker whose water reaches it first, or 0 if none does. Linear time.
/// Water crosses a plateau at one speed from all its entries, measured in 5-7 chamfer steps, so that a plateau is
/// shared by distance and not by the order of scanning. Beucher and Meyer 1993.
/// In a volume the steps are 3-4-5, as far as `adjacency` has them, whatever the shape of a voxel.
/// Besides the result, it stores one copy of the relief and the queue.
cv::Mat watershed(const cv::Mat& relief, const cv::Mat& markers, const cv::Mat& mask, Adjacency adjacency,
                  Progress& progress);

/// `basins` with 0 on the higher of any two neighbours that belong to different basins, or on the later of two equals.
/// No other pixel changes, and neither does a marker.
cv::Mat withWatershedLines(const cv::Mat& basins, const cv::Mat& relief, const cv::Mat& markers, Adjacency adjacency);

} // namespace gyxel::geodesy
