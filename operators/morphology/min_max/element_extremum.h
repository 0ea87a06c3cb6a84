#pragma once

#include "core/base/progress.h"
#include "operators/morphology/elements/element.h"
#include "operators/morphology/min_max/row_extremum.h"

namespace gyxel::morphology {

/// Sets each sample p of `target` to the fold of source(p + b) over the offsets b of `element`, on all threads.
void extremumOverElement(const Patch& source, const Element& element, const RowExtremum& combine, cv::Mat& target,
                         Progress& progress);

} // namespace gyxel::morphology
