#pragma once

#include "core/base/progress.h"
#include "core/values/pixels.h"

#include <vector>

namespace gyxel::general {

enum class Projection { Max, Min, Mean, Median, Sum, Deviation };

/// Combines the samples at each position of `pages`, in double precision, into one page of an OpenCV `depth`.
/// NaN on any page gives NaN. Refuses a result too large for float32.
cv::Mat projectPages(const std::vector<cv::Mat>& pages, Projection projection, int depth, Progress& progress);

} // namespace gyxel::general
