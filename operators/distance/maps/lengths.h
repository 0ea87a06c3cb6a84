#pragma once

#include "core/base/progress.h"
#include "core/values/image.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::distance {

/// Converts raw `values` to float lengths, for pixels of width `pixelWidth`. `euclidean` values are lengths already.
cv::Mat lengthsOf(const cv::Mat& values, const Metric& metric, double pixelWidth, Progress& progress);

/// Whether those lengths are right: the metric is designed for this pixel aspect, or the image is not calibrated.
bool givesTrueLengths(const Metric& metric, const Calibration& calibration);

/// The same for a distance image, which may be measured in a volume.
bool givesTrueLengths(const DistanceRule& rule, const Calibration& calibration);

/// Throws an `Error` unless the metric gives true lengths on the pixels of `image`.
void requireMatchingPixels(const Image& image, const Metric& metric);
/// The same for the rule of a distance image.
void requireTrueLengths(const Image& distances);

} // namespace gyxel::distance
