#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

#include <optional>

namespace gyxel::distance {

// Octagonal distances by wavefronts: each level is the one before it, grown by the next move of the sequence
// (Rosenfeld and Pfaltz 1968; Das and Chatterji 1990).

/// The distance map of `mask` as int32. With `Border::Ignore` the mask must have background. If `labels` (int32) is
/// given, each object pixel in it gets the label of a nearest background pixel.
cv::Mat octagonalMap(const cv::Mat& mask, const std::vector<Connectivity>& sequence, Border border, Progress& progress,
                     cv::Mat* labels = nullptr);

/// If the diagonal moves of a sequence are spread evenly, its distance is that of a chamfer norm divided by its weight
/// a and rounded up. Gives that norm, if it fits in 13×13.
std::optional<Metric> equivalentNorm(const std::vector<Connectivity>& sequence);

/// The reverse transform of int32 `weights`. It costs one wavefront for each move of the sequence.
cv::Mat octagonalBalls(const cv::Mat& weights, const std::vector<Connectivity>& sequence, Progress& progress);

} // namespace gyxel::distance
