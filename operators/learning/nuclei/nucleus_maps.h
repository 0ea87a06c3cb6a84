#pragma once

#include "operators/learning/network/network.h"

namespace gyxel::learning {

/// The diameter in pixels that the network saw most often in training.
inline constexpr double trainedDiameter = 22;

/// What the built-in network predicts, as float32 maps of half the width and height of its input.
struct NucleusMaps {
    /// The probability that the pixel is in a nucleus.
    cv::Mat inside;
    /// The distance from the outline, from 0 there to 1 in the middle of each nucleus.
    cv::Mat depth;
    /// The probability that two nuclei meet here.
    cv::Mat contact;
    /// log2 of the nucleus's diameter over `trainedDiameter`.
    cv::Mat size;
};

/// Loads the weights that scripts/nuclei_network trains.
Network nucleusNetwork();

/// A float32 `image` enlarged by about `scale`, to even sides.
cv::Mat rescaled(const cv::Mat& image, double scale);

/// The maps of a normalised image with even sides.
NucleusMaps predictMaps(Network& network, const cv::Mat& image, Progress& progress);

} // namespace gyxel::learning
