#pragma once

#include "core/base/progress.h"
#include "core/values/regions.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::general {

/// A polygon for each label, in rising order, that follows the edges of its pixels and so holds exactly those. It is
/// named by its number. No ring meets itself, and two rings meet only at corners, as GeoJSON's readers demand.
/// The time is linear in the number of pixels.
Regions outlineLabels(const cv::Mat_<int>& labels, Progress& progress);

} // namespace gyxel::general
