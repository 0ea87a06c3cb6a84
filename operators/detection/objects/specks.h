#pragma once

#include "operators/detection/objects/background_model.h"

namespace gyxel::detection {

/// Replaces each bright speck of fewer than `smallest` pixels, such as a hot pixel, by the median of the pixels around
/// it. Smoothing would otherwise spread it into an object. A speck is what stands above 30 % of its own peak.
/// Gives the number of those that had 4 pixels or more and stood far out of the noise, which may have been real
/// objects.
int removeSpecks(cv::Mat1f& values, const cv::Mat1b& sample, const BackgroundModel& background, int smallest,
                 Progress& progress);

} // namespace gyxel::detection
