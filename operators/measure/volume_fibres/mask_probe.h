#pragma once

#include "operators/common/voxels.h"
#include "operators/measure/shapes/curves.h"

namespace gyxel::measure {

/// A cut through a fibre, at right angles to it.
struct FibreSection {
    cv::Point3d centre;
    /// The diameter of the circle with the same area.
    double width = 0;
    /// The median distance from the point of the cut to the edge.
    double medianRadius = 0;
    /// That of the skeleton's ball.
    double ballRadius = 0;
    bool meetsBorder = false;
    /// Whether the edge was found on every side.
    bool isClosed = true;
    /// Whether it shows one fibre alone.
    bool isClean = false;
};

/// Finds the edge of a uint8 mask between its voxels, where the linear interpolation is one half. Points and lengths
/// are in voxel widths along every axis, so that balls are round.
class MaskProbe {
public:
    struct Ray {
        double length = 0;
        bool findsEdge = false;
        bool meetsBorder = false;
    };

    /// `shape` is as `voxelShape` gives it.
    MaskProbe(const Voxels& mask, cv::Point3d shape) : mask_(mask), extent_(mask.extent()), shape_(shape) {}

    cv::Point3d pointOf(const Vertex& vertex) const { return {vertex.x, vertex.y * shape_.y, vertex.z * shape_.z}; }
    /// The reverse. A point outside the volume is moved to its border.
    Vertex vertexAt(cv::Point3d point, double radius) const;

    /// From 0 to 1.
    double valueAt(cv::Point3d point) const;
    /// Follows a unit `direction` to the edge, the border of the volume, or `limit`.
    Ray cast(cv::Point3d from, cv::Point3d direction, double limit) const;
    /// The cut through `point` across a unit `tangent`. Its centre is the centroid.
    FibreSection sectionAt(cv::Point3d point, cv::Point3d tangent, double ballRadius) const;

private:
    bool contains(cv::Point3d point) const;

    const Voxels& mask_;
    Extent extent_;
    cv::Point3d shape_;
};

} // namespace gyxel::measure
