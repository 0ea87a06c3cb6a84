#pragma once

#include <opencv2/core/mat.hpp>

#include <vector>

namespace gyxel::learning {

/// The value that the network sees as 0, and the difference that it sees as 1. All channels share them.
struct Contrast {
    double low = 0;
    double span = 1;
};

/// `pixels` as float32, with the median of each channel wherever the uint8 mask `valid`, which is not empty, is 0.
cv::Mat filledWithMedian(const cv::Mat& pixels, const cv::Mat& valid);

/// The contrasts worth trying for float32 `values`, judged where `valid` is set. The first spans nearly all values.
/// A second follows if most of that span is owed to padding or to something very bright.
/// No span is less than `leastSpan` or than about ten deviations of the noise, so that an empty field stays flat.
/// scripts/nuclei_network/pictures.py normalises the training pictures in the same way.
std::vector<Contrast> contrastsOf(const cv::Mat& values, const cv::Mat& valid, double leastSpan);

/// `values` as the network expects them, with outliers clipped.
cv::Mat normalised(const cv::Mat& values, Contrast contrast);

} // namespace gyxel::learning
