#pragma once

#include "core/base/progress.h"
#include "core/values/graph.h"
#include "operators/measure/fibres/centre_line.h"

namespace gyxel::measure {

struct FibreLimits {
    /// In pixels.
    double minLength = 0;
    /// The least length, in widths.
    double minAspect = 0;
    /// The most that a fibre turns within a crossing, in degrees.
    double maxBend = 0;
};

struct TracedFibre {
    /// From tip to tip, in pixels, with half the width as radius. A ring ends where it starts.
    std::vector<Vertex> centreLine;
    /// Calibrated, like `width`.
    LineShape shape;
    /// The mean over the cross-sections that lie clear of crossings, tips and the frame, and near their median.
    double width = 0;
    double widthInPixels = 0;
    /// How many crossings and forks it runs through.
    int crossings = 0;
    bool touchesBorder = false;
};

/// The fibres of a uint8 mask, followed through their crossings, in raster order of their upper ends. A fibre that ends
/// in another is measured up to that one's axis. About linear in the pixels. After Thiel 1994, §8.4.3.
std::vector<TracedFibre> traceFibres(const cv::Mat& mask, cv::Size2d pixel, const FibreLimits& limits,
                                     Progress& progress);

} // namespace gyxel::measure
