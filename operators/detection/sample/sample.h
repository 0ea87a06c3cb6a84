#pragma once

#include "core/base/progress.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::detection {

/// The part of a page that shows the sample, and what was left out of it.
struct SampleArea {
    cv::Mat mask;
    bool hasDataBar = false;
    bool hasPadding = false;
    bool hasSurroundings = false;
    bool hasLettering = false;
    bool hasMissingValues = false;
};

/// Leaves out of `region` (or of the whole page, if that is empty) the pixels that are not numbers, a data bar
/// below the first `rows`, padding, lettering and scale bars, and if asked what lies outside a field stop. No pixel
/// outside `region` is read.
SampleArea findSample(const cv::Mat& grey, const cv::Mat& region, int rows, bool findsFieldStop, Progress& progress);

/// The pixels of `region`, or of the whole page if that is empty, that are numbers.
SampleArea pixelsWithNumbers(const cv::Mat& grey, const cv::Mat& region);

} // namespace gyxel::detection
