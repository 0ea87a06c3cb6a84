#pragma once

#include "core/base/error.h"
#include "core/values/metric.h"

#include <opencv2/core.hpp>

namespace gyxel {

/// Refuses a uint8 mask in which no distance is finite.
inline void requireBackground(const cv::Mat& mask, Border border) {
    if (border == Border::Background)
        return;
    for (int y = 0; y < mask.rows; ++y) {
        if (cv::countNonZero(mask.row(y)) < mask.cols)
            return;
    }
    throw Error("the mask has no background, so no distance is finite with border=ignore; use border=background");
}

[[noreturn]] inline void refuseOverflow() {
    throw Error("a distance is too great for 32 bits; use smaller weights, or euclidean_distance");
}

} // namespace gyxel
