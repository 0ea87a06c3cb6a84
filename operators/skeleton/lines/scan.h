#pragma once

#include "operators/skeleton/lines/bit_plane.h"

namespace gyxel::skeleton {

// The only passes that read every pixel. They take uint16 or int32 images, and run on vectors and on all threads.

/// The pixels above 0.
BitPlane objectOf(const cv::Mat& pixels, Progress& progress);

/// What is singled out among the pixels above 0, by their higher neighbours in the sense of `higherIn`.
enum class Landmark {
    None,
    Saddle, ///< They form several groups.
    Summit, ///< There are none.
};

struct ReliefScan {
    BitPlane object;
    BitPlane landmarks;
};
ReliefScan scanRelief(const cv::Mat& pixels, Landmark landmark, Progress& progress);

} // namespace gyxel::skeleton
