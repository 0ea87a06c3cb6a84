#pragma once

#include "core/files/dicom/dicom_series.h"

namespace gyxel {

/// Puts the planes of `series` in the order of its pages, and sets its slices, its frames and the distance between its
/// slices. Planes that share their positions are frames. Warns if the planes are no even stack.
void orderSlices(DicomSeries& series);

} // namespace gyxel
