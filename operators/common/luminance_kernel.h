#pragma once

#include <opencv2/core/mat.hpp>

namespace gyxel {

/// Writes the `luminance` of row `y` for as many pixels as fill whole vectors, and tells how many those are. For int32,
/// and on a processor without vectors, it writes none.
int writeLuminances(const cv::Mat& colour, int y, cv::Mat& grey);

} // namespace gyxel
