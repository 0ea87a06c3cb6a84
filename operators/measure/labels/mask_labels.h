#pragma once

#include "core/base/progress.h"

#include <opencv2/core/mat.hpp>

#include <vector>

namespace gyxel::measure {

/// The 26-connected objects of the uint8 slices of a volume, or the 8-connected ones of one page. They are numbered
/// from 1 in raster order of their first voxels.
std::vector<cv::Mat> labelThroughSlices(const std::vector<cv::Mat>& masks, Progress& progress);

} // namespace gyxel::measure
