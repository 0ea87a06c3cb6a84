#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"
#include "operators/morphology/patterns/pattern.h"

#include <span>

namespace gyxel::morphology {

// These take masks of 0 and 255, and are exact. Under `Border::Ignore`, a cell outside the frame always matches.
// After Lingrand 2016.

/// The pixels at which one of `patterns` matches.
cv::Mat hitOrMiss(const cv::Mat& mask, std::span<const Pattern> patterns, Border border, Progress& progress);

/// Removes, or adds, all matches of the first pattern at once, then those of the next, and so on, for `rounds` rounds
/// or until nothing changes. After the first round, only pixels near a change are looked at again, so the time does not
/// grow with the objects' thickness.
cv::Mat thin(const cv::Mat& mask, std::span<const Pattern> patterns, int rounds, Border border, Progress& progress);
cv::Mat thicken(const cv::Mat& mask, std::span<const Pattern> patterns, int rounds, Border border, Progress& progress);

/// Lingrand's statement of the two passes is the paper's upside down.
enum class ZhangSuenPasses { Lingrand, Original };

/// Zhang and Suen's thinning (1984) with its faults: it erases a 2×2 square, and wears a diagonal two pixels thick down
/// from its ends. Outside the frame is background.
cv::Mat zhangSuen(const cv::Mat& mask, ZhangSuenPasses passes, Progress& progress);

} // namespace gyxel::morphology
