#pragma once

#include <opencv2/core/types.hpp>

namespace gyxel::measure {

/// Converts a point or a vector from pixels to calibrated units.
inline cv::Point2d calibrated(cv::Point2d move, cv::Size2d pixel) {
    return {move.x * pixel.width, move.y * pixel.height};
}

/// The mass, the centroid and the central second moments of a region or a curve. The sums are relative to the centroid,
/// so they stay precise far from the origin.
struct SecondMoments {
    double mass = 0;
    cv::Point2d centre;
    double xx = 0;
    double yy = 0;
    double xy = 0;

    /// The pixels `begin` ≤ x < `end` of row `y`, as unit squares.
    static SecondMoments ofRun(int begin, int end, int y) {
        const double n = end - begin;
        return {n, {(begin + end - 1) / 2.0, static_cast<double>(y)}, n * n * n / 12, n / 12, 0};
    }

    SecondMoments& operator+=(const SecondMoments& other) {
        if (other.mass == 0)
            return *this;
        const cv::Point2d apart = other.centre - centre;
        const double share = other.mass / (mass + other.mass);
        xx += other.xx + apart.x * apart.x * mass * share;
        yy += other.yy + apart.y * apart.y * mass * share;
        xy += other.xy + apart.x * apart.y * mass * share;
        centre += apart * share;
        mass += other.mass;
        return *this;
    }
};

/// The ellipse with the same second moments as a region.
struct MomentEllipse {
    /// Full lengths.
    double major = 0;
    double minor = 0;
    /// The direction of the major axis, in degrees anticlockwise on screen, in (−90, 90]. It is 0 for a circle.
    double orientation = 0;
};

/// `moments.mass` must be positive.
MomentEllipse ellipseOf(const SecondMoments& moments, cv::Size2d pixel = {1, 1});

} // namespace gyxel::measure
