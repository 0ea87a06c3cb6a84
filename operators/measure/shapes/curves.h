#pragma once

#include <opencv2/core/types.hpp>

namespace gyxel::measure {

// These take `cv::Point2d` or `cv::Point3d`.

/// `vector` at length 1; the x axis if it is 0.
template <class Point>
Point unitVector(Point vector) {
    const double length = cv::norm(vector);
    if (length > 0)
        return vector / length;
    Point alongX;
    alongX.x = 1;
    return alongX;
}

/// The point at `t`, from 0 to 1, of the cubic Bézier curve that leaves each of two ends in its direction `outward`.
template <class End>
auto pointOnBridge(const End& from, const End& to, double t) {
    const double length = cv::norm(to.at - from.at);
    const auto second = from.at + from.outward * (length / 3);
    const auto third = to.at + to.outward * (length / 3);
    const double s = 1 - t;
    return (from.at * s + second * (3 * t)) * (s * s) + (third * (3 * s) + to.at * t) * (t * t);
}

} // namespace gyxel::measure
