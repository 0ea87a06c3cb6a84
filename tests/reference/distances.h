#pragma once

#include "core/values/metric.h"

#include <opencv2/core.hpp>

namespace gyxel::reference {

/// The distance of every move up to `reach` pixels along x and y, from the metric's definition: the cheapest path of
/// its moves. Entry (|dy|, |dx|) is for the move (dx, dy). `euclidean` counts as `squared`.
cv::Mat1i moveCosts(const Metric& metric, int reach);

/// For each pixel the least cost to any background pixel. `costs` must reach past the size of the mask.
cv::Mat1i distances(const cv::Mat1b& mask, const cv::Mat1i& costs, Border border);
/// The same in Euclidean lengths, for pixels of any size.
cv::Mat1d lengths(const cv::Mat1b& mask, Border border, cv::Size2d pixel);

/// For each pixel the greatest weight less the cost to it, or 0.
cv::Mat1i balls(const cv::Mat1i& weights, const cv::Mat1i& costs);

/// The pixels of `map` whose ball lies, pixel by pixel, in the ball of no other. `costs` must reach past the size of
/// the map plus its largest radius.
cv::Mat1i maximalBalls(const cv::Mat1i& map, const cv::Mat1i& costs);

} // namespace gyxel::reference
