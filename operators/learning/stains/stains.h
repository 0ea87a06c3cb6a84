#pragma once

#include <opencv2/core.hpp>

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace gyxel::learning {

/// A row for each of three stains: its optical densities in red, green and blue, scaled to length 1.
using Stains = cv::Matx33d;

/// Reads "he", "hdab", or two or three rows of densities such as "0.65 0.70 0.29/0.07 0.99 0.11". A missing third row
/// is perpendicular to the others. Throws a `UsageError` for other text, and for stains that are too much alike.
Stains parseStains(std::string_view text);

/// −log10(value / `white`) of each sample, as float32. No value counts as darker than a thousandth of `white`.
cv::Mat opticalDensities(const cv::Mat& pixels, double white);

/// The two stains that bound the colours of three-channel `densities`, as text for `parseStains`. The one that absorbs
/// more red, as haematoxylin does, is first. Nothing if the image does not show two stains. Macenko et al. 2009.
std::optional<std::string> estimateStains(const cv::Mat& densities);

/// The float32 density of each stain. They are negative for colours that the stains cannot mix.
/// Ruifrok and Johnston 2001.
std::array<cv::Mat, 3> unmix(const cv::Mat& densities, const Stains& stains);

} // namespace gyxel::learning
