#pragma once

#include "core/values/table.h"
#include "operators/distance/metrics/cones.h"

namespace gyxel::distance {

// The error of a metric against the Euclidean distance, for long distances, in closed form (Thiel 1994, §4.3). `aspect`
// is the pixel height divided by its width. Errors are fractions of the true length.

/// The lowest and highest raw value, over all directions, of a true length of one pixel width.
struct ScaleRange {
    double lowest = 1;
    double highest = 1;

    /// The scale that balances the two errors (theorem 4.2).
    double bestScale() const { return (lowest + highest) / 2; }
    double lowestError(double scale) const { return lowest / scale - 1; }
    double highestError(double scale) const { return highest / scale - 1; }
    double worstError(double scale) const;
};

/// The cones of a mask, or of the octagon that the balls of a sequence tend to. None for the Euclidean metrics.
std::vector<Cone> limitCones(const Metric& metric);

ScaleRange scaleRange(const std::vector<Cone>& cones, double aspect);
/// The same for a chamfer mask or a sequence. A 3D mask is for cubic voxels, and ignores `aspect`.
ScaleRange scaleRangeOf(const Metric& metric, double aspect);

/// The raw value of a true length of one pixel width, at 0 to 90 `degrees` from the x axis.
double scaleAt(const std::vector<Cone>& cones, double aspect, double degrees);

/// The true direction of a move, in degrees from the x axis.
double angleOf(const ChamferMove& move, double aspect);

/// The pixel aspect that a metric is designed for: the weight A divided by the weight a.
double aspectOf(const Metric& metric);

/// One row that tells whether `metric` is a distance and a norm, and gives its errors in percent.
Table errorReport(const Metric& metric, double aspect);

} // namespace gyxel::distance
