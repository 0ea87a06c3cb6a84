#pragma once

#include "core/base/progress.h"

#include <opencv2/core/mat.hpp>

#include <functional>
#include <map>

// These take and give the joined slices of a volume (`Voxels::joined`), and run on all threads.

namespace gyxel {

/// `change` applied to each of the `slices`. Its results must have one size and type.
cv::Mat mapSlices(const cv::Mat& joined, int slices, Progress& progress,
                  const std::function<cv::Mat(const cv::Mat& slice)>& change);

/// The weight of each slice that takes part in a sum.
using SliceWeights = std::map<int, double>;

/// `count` slices, each a weighted sum of the `slices` of floating-point samples.
cv::Mat sumSlices(const cv::Mat& reals, int slices, int count, Progress& progress,
                  const std::function<SliceWeights(int z)>& weightsAt);

/// The correlation along z with a `kernel` of odd length. The volume is mirrored at its ends.
cv::Mat filterAlongZ(const cv::Mat& reals, int slices, const std::vector<double>& kernel, Progress& progress);

} // namespace gyxel
