#pragma once

#include "core/base/progress.h"
#include "operators/morphology/elements/element.h"
#include "operators/morphology/min_max/row_extremum.h"

namespace gyxel::morphology {

/// Folds source(p + b), for every offset b of `element`, into the sample at each place p of `target`.
/// Each source row is tabulated for windows of 1, 2, 4… samples, so that any chord is the fold of two entries.
/// Only a few rows are tabulated at a time, whatever the element's height. Urbach and Wilkinson 2008.
void foldChords(const Patch& source, const Element& element, const RowFold& fold, Patch& target,
                const Progress& progress);

} // namespace gyxel::morphology
