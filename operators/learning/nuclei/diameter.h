#pragma once

#include "operators/learning/nuclei/nucleus_maps.h"

#include <optional>

namespace gyxel::learning {

struct DiameterEstimate {
    /// The geometric mean over the nuclei, in pixels.
    double diameter = trainedDiameter;
    /// Grows with the number of nuclei that the network saw clearly. 0 if it saw none.
    double evidence = 0;
    /// A very different diameter for which there is nearly as much evidence.
    std::optional<double> alternative;
};

/// Finds the size of the nuclei in a normalised image. The network looks at the image at full size, half size and so
/// on down to a sixteenth, and the scale at which it sees the most clear nuclei gives the answer. At each scale it sees
/// only the few windows of the highest contrast, so its work does not grow with the image.
DiameterEstimate estimateDiameter(Network& network, const cv::Mat& image, Progress& progress);

} // namespace gyxel::learning
