#pragma once

#include "operators/measure/shapes/outline.h"

namespace gyxel::measure {

/// A concave point of an outline.
struct Notch {
    int point = 0;
    /// A unit vector that points into the object.
    cv::Point2f inward;
};

/// Finds the local maxima of concavity, in order of `point`. Each point is compared with those 3, 6, 12… steps before
/// and after it; that distance is called the arm. The steps of a digital line or convex curve are too shallow to count.
std::vector<Notch> findNotches(const Outlines& outlines, Progress& progress);

/// The turn of the outline away from the object at `point`, in radians, with arms of `arm` points. Negative if convex.
double concavityAt(const Outlines& outlines, int point, int arm);

} // namespace gyxel::measure
