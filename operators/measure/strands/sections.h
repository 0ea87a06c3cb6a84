#pragma once

#include "operators/measure/strands/strands.h"

#include <span>

namespace gyxel::measure {

/// A cut straight across a strand, from edge to edge of the mask. In pixels.
struct CrossSection {
    /// Midway between the edges, smoothed along the strand.
    cv::Point2d centre;
    /// Of unit length.
    cv::Point2d along;
    double width = 0;
    /// False if the cut runs off into a side branch; the width is then that of the inscribed disc.
    bool isClean = false;
    bool meetsBorder = false;

    /// The width at right angles to the strand once pixels have the size `pixel`, which may be oblong.
    double calibratedWidth(cv::Size2d pixel) const;
};

/// One section for each vertex. The edge is where the bilinearly interpolated mask falls to a half, so widths are
/// unbiased at every slope, and exact on rows and columns.
std::vector<CrossSection> sectionsAlong(const cv::Mat& mask, std::span<const Vertex> vertices);

/// The mask interpolated bilinearly, from 0 to 1, with 0 outside the frame.
double coverageAt(const cv::Mat& mask, cv::Point2d at);
/// How far the edge is from `from` in the unit `direction`; `limit` if it is no nearer.
double distanceToEdge(const cv::Mat& mask, cv::Point2d from, cv::Point2d direction, double limit);
/// To the nearest side of the frame, which runs half a pixel beyond the outer pixel centres.
double distanceToBorder(cv::Size imageSize, cv::Point2d at);
/// `v` at unit length; along x if it has none.
cv::Point2d unitVector(cv::Point2d v);

} // namespace gyxel::measure
