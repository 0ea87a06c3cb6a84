#pragma once

#include "operators/measure/shapes/curves.h"
#include "operators/measure/strands/strands.h"

#include <span>

namespace gyxel::measure {

/// A cut straight across a strand, from edge to edge of the mask. In pixels.
struct CrossSection {
    /// Midway between the edges, smoothed along the strand.
    cv::Point2d centre;
    /// The direction of the strand, as a unit vector.
    cv::Point2d along;
    double width = 0;
    /// False if the cut runs off into a side branch; the width is then that of the inscribed disc.
    bool isClean = false;
    bool meetsBorder = false;

    /// The width at right angles to the strand, in calibrated units. Pixels need not be square.
    double calibratedWidth(cv::Size2d pixel) const;
};

/// One section for each vertex. The edge is where the bilinearly interpolated mask falls to a half, so widths are
/// unbiased at every slope, and exact on rows and columns.
std::vector<CrossSection> sectionsAlong(const cv::Mat& mask, std::span<const Vertex> vertices);

/// A moving average over `reach` sections to each side. It narrows toward the ends, so that these stay in place.
void smoothCentres(std::vector<CrossSection>& sections, int reach);

/// The mask interpolated bilinearly, from 0 to 1. It is 0 outside the image.
double coverageAt(const cv::Mat& mask, cv::Point2d at);
/// The distance from `from` to the edge of the mask along the unit vector `direction`, or `limit` if that is less.
double distanceToEdge(const cv::Mat& mask, cv::Point2d from, cv::Point2d direction, double limit);
/// The distance to the image border, which runs half a pixel beyond the outermost pixel centres.
double distanceToBorder(cv::Size imageSize, cv::Point2d at);
} // namespace gyxel::measure
