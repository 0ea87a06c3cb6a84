#pragma once

#include "core/base/progress.h"
#include "core/values/pixels.h"

namespace gyxel::general {

enum class Arithmetic { Add, Subtract, Multiply, Divide, Minimum, Maximum, AbsoluteDifference };

struct Calculated {
    cv::Mat pixels;
    /// Integers too large for int32 lost digits in float32.
    bool rounded = false;
    /// A division by zero gave NaN.
    bool undefined = false;
};

/// `first` combined with `second`, which has its size or is a single pixel; a single channel is used for all three
/// channels of a colour image. Computed in double precision. The result has the narrowest sample type, at least
/// `leastDepth`, that holds it, so nothing is clipped or wraps. Throws `Error` if it overflows float32.
Calculated calculate(const cv::Mat& first, Arithmetic operation, const cv::Mat& second, int leastDepth,
                     Progress& progress);

} // namespace gyxel::general
