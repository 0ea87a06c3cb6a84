#pragma once

#include "core/base/progress.h"
#include "operators/morphology/elements/element.h"
#include "operators/morphology/min_max/row_kernel.h"

namespace gyxel::morphology {

/// As `extremumOverElement`, for uint8 `pixels` that hold only 0 and 255. If they hold anything else, gives false at
/// once. The mask is cut into eight horizontal slabs, one for each bit of a byte, so that no shift ever crosses a byte.
bool extremumOverPackedMask(const cv::Mat& pixels, const Element& element, Extremum extremum, cv::Mat& target,
                            Progress& progress);

} // namespace gyxel::morphology
