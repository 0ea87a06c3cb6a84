#pragma once

#include "core/values/metric.h"

#include <opencv2/core.hpp>

#include <functional>

namespace gyxel::reference {

// Results are doubles, which hold every sample type exactly.

cv::Mat asDoubles(const cv::Mat& pixels);

/// `steps` times δ(g) ∧ f from g ∧ f, stopping early once nothing changes.
cv::Mat geodesicDilation(const cv::Mat& marker, const cv::Mat& mask, Connectivity connectivity, int steps = INT_MAX);

/// For each pixel of a regional maximum, how far a threshold must sink for its component to hold a higher pixel, or to
/// be the whole image; −1 for other pixels.
cv::Mat dynamicsByThresholds(const cv::Mat& pixels, Connectivity connectivity);

/// For each pixel, the highest threshold at which its component has `area` pixels; at least the image's minimum.
cv::Mat areaOpening(const cv::Mat& pixels, int area, Connectivity connectivity);

/// Least path costs from `seeds` by relaxing every move up to `reach` until nothing changes. A move that does not exist
/// costs infinity.
cv::Mat relaxedTimes(const cv::Mat& seeds, int reach, const std::function<double(cv::Point from, cv::Point to)>& cost);

/// The classic flood for a relief of distinct values: the lowest labelled pixel labels its neighbours.
cv::Mat floodedBasins(const cv::Mat& relief, const cv::Mat& markers, Connectivity connectivity);

} // namespace gyxel::reference
