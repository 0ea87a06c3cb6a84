#pragma once

#include "core/values/image.h"
#include "core/values/table.h"
#include "operators/morphology/filters/filters.h"

namespace gyxel::morphology {

/// One row for each opening of radius 0, `step`, 2·`step`… up to `maxRadius`, with the volume that is left: the number
/// of object pixels of a mask, or else the sum of the finite values. Openings by digital discs do not always decrease,
/// so each pixel counts with its lowest value so far. Matheron 1975.
Table granulometry(const Image& image, const ElementFamily& family, int maxRadius, int step, Border border,
                   Progress& progress);

} // namespace gyxel::morphology
