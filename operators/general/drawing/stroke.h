#pragma once

#include <opencv2/core.hpp>

#include <string_view>
#include <vector>

namespace gyxel::general {

/// One stroke of a pen.
struct PenStroke {
    enum class Shape { Pencil, Line, Rectangle, Ellipse, Fill };

    Shape shape = Shape::Pencil;
    /// A pencil passes through all of them. The other shapes span the first and the last; a fill starts at the last.
    std::vector<cv::Point> points;
    int width = 1;
    bool filled = false;
};

/// Reads "3 4, 10 12". Throws `UsageError`.
std::vector<cv::Point> parsePenPoints(std::string_view text);

/// `pixels` with `value` in every channel under the stroke, with no smoothing. A fill spreads over the 4-connected
/// pixels that equal its start, so that an outline one pixel thick holds it.
cv::Mat drawStroke(const cv::Mat& pixels, const PenStroke& stroke, double value);

} // namespace gyxel::general
