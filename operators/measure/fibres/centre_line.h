#pragma once

#include <opencv2/core/types.hpp>

#include <vector>

namespace gyxel::measure {

/// What a smooth curve tells, in the unit of its points.
struct LineShape {
    double length = 0;
    /// The length over the greatest distance between two of its points, less 1 (Page, Seth, Jordan and Barbe 1985).
    double curl = 0;
    /// The mean of the unsigned curvature, in radians for each unit of length.
    double curvature = 0;
    /// Of its principal axis: degrees anticlockwise on screen, above −90 and up to 90.
    double orientation = 0;
};

/// Curvature is that of the circles through points `scale` apart along the curve, so shorter wiggles do not count. It
/// leaves out the first and the last step, which lead straight to a fibre's tips. All 0 for a curve without length.
LineShape shapeOfLine(const std::vector<cv::Point2d>& points, double scale);

} // namespace gyxel::measure
