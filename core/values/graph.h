#pragma once

#include "core/values/image.h"

#include <vector>

namespace gyxel {

/// A point of a skeleton and the radius of its disc, all in pixels.
struct Vertex {
    double x = 0;
    double y = 0;
    double radius = 0;

    bool operator==(const Vertex&) const = default;
};

/// A run of vertices between two ends or junctions. Branches meet by sharing a vertex; a ring ends where it starts.
struct Branch {
    std::vector<int> vertices;
    int page = 0;

    bool operator==(const Branch&) const = default;
};

/// A skeleton as vectors. Branch i is row i of its table, where it is numbered i + 1.
struct Graph {
    std::vector<Vertex> vertices;
    std::vector<Branch> branches;
    /// Of the image that the graph describes.
    cv::Size size;
    int pageCount = 1;
    Calibration calibration;

    /// The branches of one page, as a graph of one page.
    Graph page(int index) const;
    /// Adds `next`, a graph of one page, as a further page.
    void appendPage(const Graph& next);

    bool operator==(const Graph&) const = default;
};

} // namespace gyxel
