#pragma once

#include "core/files/read_diagnostics.h"

#include <opencv2/core/mat.hpp>

namespace gyxel {

/// ImageJ's calibration function, which turns stored numbers into values such as Hounsfield units.
struct ValueFunction {
    /// The key `cf`.
    int number = 0;
    std::vector<double> coefficients;
    bool clipsAtZero = false;

    /// A column with the value of each stored number below `count`: int32 if all are whole, else float32.
    /// Empty if the function changes nothing, or cannot be applied, which gives a warning.
    cv::Mat table(int count, ReadDiagnostics& diagnostics) const;
};

} // namespace gyxel
