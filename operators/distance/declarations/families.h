#pragma once

#include "core/operator/declare.h"

namespace gyxel {

void declareDistanceMaps(Registry& registry);
void declareMedialAxes(Registry& registry);
void declareMetricStudies(Registry& registry);

inline cv::Size2d pixelSizeOf(const Image& image) {
    return {image.calibration().pixelWidth, image.calibration().pixelHeight};
}

/// Refuses `euclidean` on oblong pixels, where its balls are ellipses that rounded lengths cannot tell apart.
void requireRoundBalls(const Image& image, const Metric& metric);

} // namespace gyxel
