#pragma once

#include "core/base/progress.h"
#include "operators/common/adjacency.h"

#include <opencv2/core/mat.hpp>

namespace gyxel::geodesy {

/// One step from a marker g, given a mask f. δ and ε are by the pixel and its neighbours.
enum class GeodesicStep {
    Dilation,       ///< δ(g) ∧ f, with g first lowered to f.
    ErosionOutside, ///< ε(g) ∨ f, with g first raised to f: the dual of the dilation.
    ErosionInside,  ///< For sets, ε(g ∪ ¬f) ∩ f: the marker shrinks, except where it touches the mask's edge.
};

/// `size` such steps on images of one size and any one type. Exact; refuses NaN. Each step visits only the
/// surroundings of what the last one changed, and the work ends once nothing does. Beucher 2013.
cv::Mat geodesicSteps(const cv::Mat& marker, const cv::Mat& mask, GeodesicStep step, int size, Adjacency adjacency,
                      Progress& progress);

} // namespace gyxel::geodesy
