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
    throw Error("the mask has no background, so no distance is finite with border=ignore; use border=background");
}

[[noreturn]] inline void refuseOverflow() {
    throw Error("a distance is too great for 32 bits; use smaller weights, or euclidean_distance");
}

inline void requireWholeMap(const DistanceRule& rule) {
    if (rule.support != Support::Map)
        throw Error(std::string("the input is ") + (rule.support == Support::Axis ? "an axis" : "a skeleton") +
                    ", not a whole distance map; run distance on the mask first");
}

[[noreturn]] inline void refuseStaleMap() {
    throw Error("the values are not the distances of their own shape, as after crop or reverse_distance; run distance "
                "on this image first");
}

/// Refuses a `radius`, in pixels, from which one float length stands for several balls.
inline void requireDistinctBall(double radius) {
    if (radius >= 2048)
        throw Error("float lengths cannot tell balls of 2048 pixels or more apart; start from distance with "
                    "metric=squared");
}

/// Refuses `euclidean` on oblong pixels, where its balls are ellipses that rounded lengths cannot tell apart.
inline void requireRoundBalls(const Image& image, const Metric& metric) {
    const cv::Size2d pixel = image.calibration().pixelSize();
    if (metric.family() == Metric::Family::Euclidean && pixel.width != pixel.height)
        throw Error("Euclidean balls are not exact on oblong pixels; start from distance with metric=squared, or with "
                    "an oblong mask from chamfer_search");
}

} // namespace gyxel::distance
