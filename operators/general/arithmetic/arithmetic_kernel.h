#pragma once

#include "operators/general/arithmetic/arithmetic.h"

#include <optional>

namespace gyxel::general {

struct RowOutcome {
    /// If the row's results do not fit in `result`, this is the narrowest OpenCV depth that holds them.
    int depth = CV_8U;
    bool dividedByZero = false;
};

/// Writes row `y` of `result` as `calculate` would, but many times faster, in int32 or in floats. `second` has the type
/// of `first`, and its size or one row. It gives nothing where only doubles would do: for int32 inputs, for integer
/// results of floats or of a division, and for NaN and overflow. It also leaves out rows shorter than a vector.
std::optional<RowOutcome> calculateRow(const cv::Mat& first, Arithmetic operation, const cv::Mat& second, int y,
                                       cv::Mat& result);

} // namespace gyxel::general
