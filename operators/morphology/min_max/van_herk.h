#pragma once

#include "operators/morphology/elements/element.h"
#include "operators/morphology/min_max/row_extremum.h"

namespace gyxel::morphology {

/// The offsets 0, step, 2·step… of which there are `count`. The step leads downwards.
struct PeriodicLine {
    cv::Point step;
    int count = 1;
};

/// The Minkowski sum of `line` and `starts`.
struct PeriodicPart {
    PeriodicLine line;
    Element starts;
};

/// Parts whose union is `element`, with as few chords as is worthwhile. A rectangle keeps one chord, and a digital line
/// of n chords a few times √n at worst. Unlike a recurrence along Bresenham's lines, this does not change the element
/// from pixel to pixel.
std::vector<PeriodicPart> splitPeriodically(const Element& element);

/// The fold of source(p + b) over the offsets b of `line`, for every p in `rows`. Three folds a sample, whatever the
/// line's length. Van Herk 1992; Jones and Soille 1996.
Patch foldPeriodicLine(const Patch& source, PeriodicLine line, cv::Range rows, const RowFold& fold);

} // namespace gyxel::morphology
