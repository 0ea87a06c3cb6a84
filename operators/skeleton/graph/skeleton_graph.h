#pragma once

#include "core/base/progress.h"
#include "core/values/graph.h"

namespace gyxel::skeleton {

/// The branches of a skeleton, which holds raw values of `metric` as uint16 or int32, with one vertex for each pixel.
/// Branch points that touch within 3×3 pixels become one vertex at their centre. The graph has the components of the
/// skeleton and one cycle for each of its holes; a ring with no junction is one closed branch. Branches are ordered by
/// where they start, in raster order, with such rings last. Linear in the pixels. Thiel 1994, §7.2.1.
Graph skeletonGraph(const cv::Mat& skeleton, const Metric& metric, Progress& progress);

} // namespace gyxel::skeleton
