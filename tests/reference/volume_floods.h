#pragma once

#include "core/values/image.h"

#include <functional>

// Slow and obvious forms of the floods and filters on volumes. A connectivity is 6, 18 or 26.

namespace gyxel::reference {

/// The samples of a volume as doubles.
struct Cube {
    explicit Cube(const Image& volume);

    bool contains(cv::Point3i at) const;
    double& operator[](cv::Point3i at) { return values[(at.z * size.y + at.y) * size.x + at.x]; }
    double operator[](cv::Point3i at) const { return values[(at.z * size.y + at.y) * size.x + at.x]; }
    /// The sample at a place that may lie outside, in the volume mirrored at its faces.
    double mirrored(cv::Point3i at) const;
    /// In scan order.
    std::vector<cv::Point3i> places() const;
    std::vector<cv::Point3i> neighbours(cv::Point3i at, int connectivity) const;
    Cube map(const std::function<double(cv::Point3i at)>& sample) const;
    Cube negated() const;

    cv::Point3i size;
    std::vector<double> values;
};

/// A grey volume of an OpenCV `type` with seeded whole values from 0 to `levels` − 1, less 3 if the type is signed.
Image randomRelief(cv::Point3i size, int type, int levels, int seed);

/// Empty if no two samples differ by more than `tolerance`; else where they first do.
std::string firstDifference(const Cube& actual, const Cube& expected, double tolerance = 0);

/// The components of the non-zero voxels, numbered in scan order.
Cube floodLabels(const Cube& mask, int connectivity);
/// At most `steps` geodesic dilations, or as many as change something.
Cube dilateUnder(const Cube& marker, const Cube& mask, int connectivity, int steps = 1 << 30);
/// The highest level at which each voxel lies in a component of at least `area` voxels.
Cube areaOpening(const Cube& relief, int area, int connectivity);
/// For each voxel of a regional maximum, the least descent that leads to a higher voxel, or the whole range; else 0.
Cube peakDynamics(const Cube& relief, int connectivity);
/// The least sum of `weights` for steps through a face, an edge and a corner, from the seeds within the mask; −1 where
/// no path leads.
Cube pathLengths(const Cube& seeds, const Cube& mask, std::array<int, 3> weights);

} // namespace gyxel::reference

namespace gyxel::test {
using reference::firstDifference; // For GYXEL_SAME_VALUES.
}
