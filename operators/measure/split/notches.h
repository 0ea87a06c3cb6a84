#pragma once

#include "operators/measure/shapes/outline.h"

namespace gyxel::measure {

/// A concave point of an outline.
struct Notch {
    int point = 0;
    /// Of unit length, into the object.
    cv::Point2f inward;
};

/// The points where an outline is locally most concave, looked for with arms of 3, 6, 12… points. In order of `point`.
/// The steps of a digital straight line or convex curve are too shallow to count.
std::vector<Notch> findNotches(const Outlines& outlines, Progress& progress);

/// By how many radians the outline turns away from the object at `point`, between arms of `arm` points.
/// Negative where it is convex.
double concavityAt(const Outlines& outlines, int point, int arm);

} // namespace gyxel::measure
