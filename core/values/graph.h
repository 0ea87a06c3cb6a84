#pragma once

#include "core/values/image.h"

#include <optional>
#include <vector>

namespace gyxel {

/// A point of a skeleton and the radius of its disc, all in pixels.
struct Vertex {
    /// The deviation of a vertex that every level keeps, as a ring keeps three.
    static constexpr double lasting = 1e9;

    double x = 0;
    double y = 0;
    /// The distance to the nearest background pixel: the disc is open.
    double radius = 0;
    /// For a vertex inside a polygonised branch: the tolerance from which the polygon does without it.
    double deviation = 0;
    /// The slice, in the graph of a volume. There, `radius` is in pixels along x.
    double z = 0;

    bool operator==(const Vertex&) const = default;
};

/// What a spine, the stretch between two successive vertices of a branch, stands for in the shape.
enum class SpineRole : std::uint8_t {
    Part,   ///< It begins a part.
    Merged, ///< It goes on with the part of the spine before it.
    Link,   ///< It only tells how other parts are joined.
};

/// A run of vertices between two ends or junctions. Branches meet by sharing a vertex; a ring ends where it starts, and
/// an isolated point is a branch of one vertex.
struct Branch {
    std::vector<int> vertices;
    /// In the graph of a volume: the page of its first slice.
    int page = 0;
    /// One for each spine, or none if each spine is a part.
    std::vector<SpineRole> roles;

    bool operator==(const Branch&) const = default;
};

/// A skeleton as vectors. Branch i is row i of its table, where it is numbered i + 1.
struct Graph {
    std::vector<Vertex> vertices;
    std::vector<Branch> branches;
    /// Of the image that the graph describes.
    cv::Size size;
    Axes axes;
    Calibration calibration;
    /// Gives the discs their shape; without it they are round.
    std::optional<Metric> metric;
    /// Of the polygons. Not set while the branches still run from pixel to pixel.
    std::optional<double> tolerance;

    int pageCount() const { return axes.pageCount(); }
    /// The branches of one page, as a graph of one page.
    Graph page(int index) const;
    /// Adds `next`, a graph of one page, as a further page. The pages are then slices.
    void appendPage(const Graph& next);

    bool operator==(const Graph&) const = default;
};

} // namespace gyxel
