#pragma once

#include "operators/skeleton/lines/bit_plane.h"

namespace gyxel::skeleton {

// The only passes that read every pixel. They take uint16 or int32 images, and use vector instructions and all threads.

/// The pixels above 0.
BitPlane objectOf(const cv::Mat& pixels, Progress& progress);

/// Which pixels above 0 to mark, by their higher neighbours as `higherIn` defines them.
enum class CriticalPoint {
    None,
    Saddle,  ///< They form several groups.
    Maximum, ///< There are none.
};

struct MapScan {
    BitPlane object;
    BitPlane critical;
};
MapScan scanMap(const cv::Mat& pixels, CriticalPoint kind, Progress& progress);

} // namespace gyxel::skeleton
