#pragma once

#include "core/base/progress.h"
#include "operators/common/adjacency.h"

#include <opencv2/core/mat.hpp>

#include <span>

namespace gyxel {

struct Labelling {
    /// int32; 0 is background.
    cv::Mat labels;
    int count = 0;
};

/// The components of the non-zero pixels of a uint8 `mask`, numbered from 1 in raster order of their first pixels.
/// Linear time, by union-find on runs.
Labelling label(const cv::Mat& mask, Adjacency adjacency, Progress& progress);

/// The same for the slices of a volume, which need not be joined first. The labels are joined.
Labelling label(std::span<const cv::Mat> slices, Adjacency adjacency, Progress& progress);

/// The labels of a uint8 mask; int32 labels stay as they are.
cv::Mat asLabels(const cv::Mat& maskOrLabels, Adjacency adjacency, Progress& progress);

/// `mask` without its objects of fewer than `minObject` pixels, and then without its holes of fewer than `minHole`.
/// Background that touches the border is no hole. Linear time. Thiel 1994, fig. 74.
cv::Mat areaThreshold(const cv::Mat& mask, int minObject, int minHole, Adjacency adjacency, Progress& progress);

} // namespace gyxel
