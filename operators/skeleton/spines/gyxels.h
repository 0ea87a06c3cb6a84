#pragma once

#include "core/base/progress.h"
#include "core/values/graph.h"

namespace gyxel::skeleton {

// All three take a graph of one page and a level of detail as `spinesAt` does. Thiel 1994, §7.3.2.

/// The union of the balls along all spines, links included, as a mask. Uses the reverse distance transform.
cv::Mat restoreShape(const Graph& graph, int level, Progress& progress);

/// That shape cut into its parts, as int32 labels. The parts grow from their spines, and a pixel goes to the one in
/// whose discs it lies deepest. The pixels of a link go to the parts around it.
cv::Mat gyxelLabels(const Graph& graph, int level, Progress& progress);

/// The outline of each gyxel, drawn in the label of its part, as int32.
cv::Mat gyxelOutlines(const Graph& graph, int level, Progress& progress);

} // namespace gyxel::skeleton
