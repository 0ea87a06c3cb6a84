#pragma once

#include "core/values/axes.h"

#include <opencv2/core/types.hpp>

#include <optional>

namespace gyxel {

/// A named shape on an image. Its points are in pixels, with (0, 0) at the centre of the top left pixel.
struct Region {
    enum class Shape {
        Rectangle, ///< Two opposite corners.
        Ellipse,   ///< Two opposite corners of the upright rectangle around it.
        Polygon,   ///< Closed rings. What lies inside an odd number of them belongs to it, so rings can be holes.
        Line,      ///< Open paths.
        Points,
    };

    std::string name;
    Shape shape = Shape::Polygon;
    std::vector<std::vector<cv::Point2d>> paths;
    /// Its number in a label image; 0 if it has none of its own.
    int label = 0;
    /// The class that QuPath shows, if any.
    std::string className;
    /// Each that is set confines it, counted from 0. With none, it is on all pages.
    std::optional<int> page;
    std::optional<int> channel;
    std::optional<int> slice;
    std::optional<int> frame;

    bool operator==(const Region&) const = default;
};

/// Regions belong to no image, so one set serves images of any size.
struct Regions {
    std::vector<Region> items;

    bool operator==(const Regions&) const = default;
};

} // namespace gyxel
