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

/// Splits `element` into parts with fewer chords, where that saves time. A rectangle keeps one chord, and a digital
/// line of n chords keeps O(√n). Unlike a recurrence along Bresenham lines, this uses the same element at every pixel.
std::vector<PeriodicPart> splitPeriodically(const Element& element);

/// The extremum of source(p + b) over the offsets b of `line`, for every p in `rows`. It takes three comparisons for
/// each sample, whatever the line's length. Van Herk 1992; Jones and Soille 1996.
Patch extremumOverLine(const Patch& source, PeriodicLine line, cv::Range rows, const RowExtremum& combine);

} // namespace gyxel::morphology
