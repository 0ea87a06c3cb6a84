#pragma once

#include <opencv2/core.hpp>

namespace gyxel::reference {

struct Topology {
    int components = 0;
    int holes = 0;

    bool operator==(const Topology&) const = default;
};

/// The 8-connected objects and 4-connected holes of the non-zero pixels, counted by OpenCV.
Topology topologyOf(const cv::Mat& pixels);

} // namespace gyxel::reference
