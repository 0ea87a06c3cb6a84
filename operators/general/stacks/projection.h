#pragma once

#include "core/base/progress.h"
#include "core/values/image.h"

namespace gyxel::general {

enum class Projection { Max, Min, Mean, Median, Sum, Deviation };

/// `Automatic` is slices, or frames if there is only one slice.
enum class Along { Automatic, Slices, Frames, All };

/// Combines the pages along an axis, in double precision. The other axes stay. `Max` and `Min` keep the sample type,
/// and the others give float32. NaN on any page gives NaN. Refuses a result too large for float32.
Image project(const Image& image, Projection projection, Along along, Progress& progress);

} // namespace gyxel::general
