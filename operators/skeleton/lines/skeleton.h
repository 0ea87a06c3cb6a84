#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::skeleton {

// The weighted skeleton of Thiel 1994, ch. 6, and its steps. Images hold the raw values of a chamfer norm or of
// `squared`, as uint16 or int32; a result has the type of its input, and each of its pixels keeps its value. Every step
// keeps the 8-connected components and the 4-connected holes, with background outside the image. The cost is linear in
// the pixels, whatever the thickness of the objects.

inline constexpr double defaultPrune = 2;

/// `beautifySkeleton` of `pruneSkeleton` of `reduceLine` of `medialLine`, without the images between them.
cv::Mat weightedSkeleton(const cv::Mat& map, const Metric& metric, Border border, double prune, Progress& progress);

/// The medial axis and the saddles of `map`, joined by paths of steepest ascent, with false holes filled (§6.4). It
/// restores the object exactly, and may be several pixels thick.
cv::Mat medialLine(const cv::Mat& map, const Metric& metric, Border border, Progress& progress);

/// Thins the line to one pixel, without shortening any branch (§6.5.1).
cv::Mat reduceLine(const cv::Mat& line, Progress& progress);

/// Cuts the outer branches whose balls protrude from the ball of their branch point by at most `prune` pixels (§6.5.2).
/// Losses do not add up, since the test of a branch includes the branches that were cut from it.
cv::Mat pruneSkeleton(const cv::Mat& skeleton, const Metric& metric, double prune, Progress& progress);

/// Removes one-pixel spurs if `prune` is at least 1 (§6.5.3). Unless `map` is empty, it also straightens zigzags, and
/// cuts the corner branches of a square-cut bar if every pixel stays within `prune` + 3 of the restored shape. `map`
/// has the type of `skeleton`.
cv::Mat beautifySkeleton(const cv::Mat& skeleton, const cv::Mat& map, const Metric& metric, double prune,
                         Progress& progress);

/// Whether no pixel of a 2×2 block could be removed.
bool isThin(const cv::Mat& line, Progress& progress);

} // namespace gyxel::skeleton
