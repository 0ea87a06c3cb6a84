#pragma once

#include "operators/skeleton/lines/bit_plane.h"

namespace gyxel {

// The only passes that read every pixel. They take uint16 or int32 images, and run on vectors and on all threads.

/// The pixels above 0.
BitPlane objectOf(const cv::Mat& pixels, Progress& progress);

struct MapScan {
    BitPlane object;
    /// The pixels of the object whose higher neighbours, in the sense of `higherIn`, form several groups.
    BitPlane saddles;
};
MapScan scanMap(const cv::Mat& map, Progress& progress);

} // namespace gyxel
