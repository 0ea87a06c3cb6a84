#pragma once

#include "core/base/progress.h"
#include "operators/morphology/elements/element.h"
#include "operators/morphology/min_max/row_extremum.h"

namespace gyxel::morphology {

/// Updates each sample p of `target` with the extremum of source(p + b) over the offsets b of `element`. Each source
/// row gets tables of the extrema of 1, 2, 4… samples, so any chord needs two entries. Only a few rows have tables at a
/// time, whatever the element's height. Urbach and Wilkinson 2008.
void combineChords(const Patch& source, const Element& element, const RowExtremum& combine, Patch& target,
                   const Progress& progress);

} // namespace gyxel::morphology
