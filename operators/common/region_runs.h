#pragma once

#include "core/base/progress.h"
#include "core/values/regions.h"

#include <functional>

namespace gyxel {

/// Takes the pixels of row `y` from `begin` up to, but not including, `end`.
using RunVisitor = std::function<void(int y, int begin, int end)>;

/// Visits the pixels of `region` that lie in an image of `size`. An area has the pixels whose centres lie inside it. A
/// centre on the outline belongs to the area on its left or above it, as in ImageJ, so that areas with a common edge
/// share no pixel. A point has the nearest pixel, and a line the nearest one in each row or column that it crosses.
/// Only lines and points may visit a pixel twice. The cost does not depend on what lies outside the image.
void forEachRun(const Region& region, cv::Size size, Progress& progress, const RunVisitor& visit);

} // namespace gyxel
