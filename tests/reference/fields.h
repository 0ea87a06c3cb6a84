#pragma once

#include <opencv2/core/mat.hpp>

#include <string>

namespace gyxel::reference {

/// A picture of separate round objects, with the faults of a real instrument.
struct Field {
    cv::Mat pixels;
    int count = 0;
    bool hasDarkObjects = false;
    /// Whether some object is clipped to the end of the range, which deserves a warning.
    bool isSaturated = false;
    /// All that was drawn, for the message of a failed test.
    std::string recipe;
};

/// 0 to 300 objects, with a contrast from 3 deviations of the noise to saturation, up to tenfold apart in one field;
/// 8, 12 or 16 bits or floats; a side from 128 to `largestSide`. Some fields have uneven light, hot pixels, specks,
/// padding, a field stop, a data bar or lettering.
Field randomField(int seed, int largestSide);

} // namespace gyxel::reference
