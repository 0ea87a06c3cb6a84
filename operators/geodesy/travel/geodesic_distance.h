#pragma once

#include "core/base/progress.h"
#include "operators/common/adjacency.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::geodesy {

struct GeodesicMap {
    /// int32, in the raw weights of the metric; 0 on the seeds and wherever no path leads.
    cv::Mat distances;
    /// A mask of the pixels to which a path leads.
    cv::Mat reached;
};

/// The length of the shortest path within `mask` from a pixel of `seeds`, both uint8, under a chamfer `metric`.
/// A move counts only if a digital line along it is a connected path in the mask, so no move jumps over a wall, and it
/// reaches the same pixels as reconstruction. Exact, in linear time; refuses a length beyond int32. Beucher 2013.
/// For the joined slices of a volume, `metric` comes from `volumeMetric`.
GeodesicMap geodesicDistance(const cv::Mat& seeds, const cv::Mat& mask, const Metric& metric, Adjacency adjacency,
                             Progress& progress);

} // namespace gyxel::geodesy
