#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"
#include "operators/morphology/patterns/pattern.h"

#include <span>

namespace gyxel::morphology {

// These take masks of 0 and 255, and are exact. Under `Border::Ignore`, a cell outside the image always matches.
// After Lingrand 2016.

/// The pixels at which one of `patterns` matches.
cv::Mat hitOrMiss(const cv::Mat& mask, std::span<const Pattern> patterns, Border border, Progress& progress);

/// Removes or adds all matches of the first pattern at once, then those of the next, for `rounds` rounds or until
/// nothing changes. Later rounds test only pixels near a change, so the time does not grow with object thickness.
cv::Mat thin(const cv::Mat& mask, std::span<const Pattern> patterns, int rounds, Border border, Progress& progress);
cv::Mat thicken(const cv::Mat& mask, std::span<const Pattern> patterns, int rounds, Border border, Progress& progress);

/// Lingrand's two passes are those of the paper, flipped vertically.
enum class ZhangSuenPasses { Lingrand, Original };

/// Zhang and Suen's thinning (1984) with its known faults: it erases a 2×2 square, and shortens a diagonal that is two
/// pixels thick. Pixels outside the image are background.
cv::Mat zhangSuen(const cv::Mat& mask, ZhangSuenPasses passes, Progress& progress);

} // namespace gyxel::morphology
