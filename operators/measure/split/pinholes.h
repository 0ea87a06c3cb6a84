#pragma once

#include "operators/measure/split/pieces.h"

namespace gyxel::measure {

/// The holes of one pixel that touch other background at a corner, in raster order. The grid cuts such a hole off the
/// tip of a diagonal notch. It lies right on the neck, where it would push the cut to one side.
std::vector<cv::Point> findPinholes(const cv::Mat& mask, Progress& progress);

/// Takes `pixels`, which are in raster order, out of the runs that hold them.
void removePixels(Pieces& pieces, const std::vector<cv::Point>& pixels);

} // namespace gyxel::measure
