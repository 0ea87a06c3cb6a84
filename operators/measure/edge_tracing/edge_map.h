#pragma once

#include "core/base/progress.h"

#include <opencv2/core/mat.hpp>

#include <vector>

namespace gyxel::measure {

/// A point at which the picture is steepest across an edge.
struct EdgePoint {
    cv::Point2f at;
    /// The unit vector toward the brighter side.
    cv::Point2f rising;
    /// The slope, in values for each pixel.
    float strength = 0;
};

/// The edges of a smoothed picture whose background is 0.
struct EdgeMap {
    cv::Mat1f values;
    std::vector<EdgePoint> points;
    /// For each pixel, its index in `points`, or −1.
    cv::Mat1i pointAt;
    /// The standard deviation of the slope where there is no edge.
    double noise = 0;

    /// Interpolated bilinearly. Outside the picture it is the nearest value inside.
    double valueAt(cv::Point2d at) const;
};

/// Finds the edge points to a fraction of a pixel (Devernay 1995). `values` must be finite.
EdgeMap findEdges(const cv::Mat1f& values, Progress& progress);

} // namespace gyxel::measure
