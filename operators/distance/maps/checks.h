#pragma once

#include "core/base/error.h"
#include "core/values/image.h"

#include <opencv2/core.hpp>

namespace gyxel::distance {

/// Refuses a uint8 mask in which no distance is finite.
inline void requireBackground(const cv::Mat& mask, Border border) {
    if (border == Border::Background)
        return;
    for (int y = 0; y < mask.rows; ++y) {
        if (cv::countNonZero(mask.row(y)) < mask.cols)
            return;
    }
    throw Error("the mask has no background, so all distances are infinite with border=ignore; use border=background");
}

[[noreturn]] inline void refuseOverflow() {
    throw Error("a distance is too large for 32 bits; use smaller weights, or euclidean_distance");
}

inline void requireWholeMap(const DistanceRule& rule) {
    if (rule.support != Support::Map)
        throw Error(std::string("the input is ") + (rule.support == Support::Axis ? "an axis" : "a skeleton") +
                    ", not a whole distance map; run distance on the mask first");
}

[[noreturn]] inline void refuseStaleMap() {
    throw Error("the values do not match the shape of the distance map, which happens after crop or reverse_distance; "
                "run distance on this image first");
}

/// Refuses a `radius` in pixels so large that several balls have the same float length.
inline void requireDistinctBall(double radius) {
    if (radius >= 2048)
        throw Error("float lengths are not precise enough for radii of 2048 pixels or more; run distance with "
                    "metric=squared instead");
}

/// Refuses `euclidean` on oblong pixels, where different balls can have the same rounded length.
inline void requireRoundBalls(const Image& image, const Metric& metric) {
    const cv::Size2d pixel = image.calibration().pixelSize();
    if (metric.family() == Metric::Family::Euclidean && pixel.width != pixel.height)
        throw Error("Euclidean balls are not exact on oblong (non-square) pixels; run distance with metric=squared, or "
                    "with a mask from chamfer_search for this pixel aspect");
}

} // namespace gyxel::distance
