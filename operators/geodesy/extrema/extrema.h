#pragma once

#include "core/base/progress.h"
#include "operators/common/adjacency.h"
#include "operators/common/padded_grid.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::geodesy {

// These take one channel of any sample type, refuse NaN, and run in linear or nearly linear time. They are described
// for maxima; minima are their duals. After Beucher 2013.

enum class Peak { Maximum, Minimum };

/// The order in which peaks of that kind point upwards.
constexpr Order orderOf(Peak peak) {
    return peak == Peak::Maximum ? Order::Upright : Order::Inverted;
}

/// A mask of the plateaus that have no higher neighbour. A constant image is one such plateau.
cv::Mat regionalExtrema(const cv::Mat& pixels, Peak peak, Adjacency adjacency, Progress& progress);

/// On each regional maximum, the least that a path must descend to reach a higher pixel; 0 elsewhere. The highest
/// maxima get the whole range of the image. Grimaud 1992.
cv::Mat dynamics(const cv::Mat& pixels, Peak peak, Adjacency adjacency, Progress& progress);

/// A mask of the regional maxima whose dynamic is at least `h`. A float dynamic that falls short by no more than the
/// rounding of its two values counts too, so that scaling image and `h` alike changes nothing.
cv::Mat extremaOfDynamic(const cv::Mat& pixels, Peak peak, double h, Adjacency adjacency, Progress& progress);

/// The image, changed as little as possible so that the components of the uint8 mask `markers` are its only regional
/// maxima. They get a value above all others: the highest of an unsigned type, else one more than the image's maximum.
cv::Mat imposeExtrema(const cv::Mat& pixels, const cv::Mat& markers, Peak peak, Adjacency adjacency,
                      Progress& progress);

} // namespace gyxel::geodesy
