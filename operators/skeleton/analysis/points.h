#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::skeleton {

/// The values are those of `classifySkeleton`.
enum class SkeletonPoint { None = 0, End = 1, Normal = 2, Branch = 3 };

/// Classifies one pixel of a skeleton of any sample type (Thiel 1994, §6.5.3). A diagonal neighbour counts only if no
/// direct one leads to it, so the corner of a staircase is normal and a T has one branch point. An isolated pixel is an
/// end, and the pixels of a 2×2 block are branch points.
SkeletonPoint skeletonPointAt(const cv::Mat& skeleton, cv::Point at);

/// `skeletonPointAt` of every pixel, as int32.
cv::Mat classifySkeleton(const cv::Mat& skeleton, Progress& progress);

/// Whether a pixel of a distance map of any sample type is a saddle: the lowest point of a pass between higher parts,
/// from which the medial line climbs both ways (§6.4.1). A flat pass has one saddle.
bool isSaddle(const cv::Mat& map, const Metric& metric, cv::Point at);

} // namespace gyxel::skeleton
