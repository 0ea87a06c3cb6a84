#pragma once

#include "app/workbench/display/raster.h"
#include "core/values/spines.h"

class QPainter;

namespace gyxel {

/// One page of a graph at one level of detail, ready to be painted as vectors at any zoom.
class GraphDrawing {
public:
    struct Parts {
        bool discs = true;
        bool outlines = true;
    };

    GraphDrawing(ValuePtr graph, int page, int level);

    const ValuePtr& value() const { return value_; }
    cv::Size size() const { return graph().size; }
    /// Discs and outlines are left out where so many show that they would be a blur.
    void paint(QPainter& painter, const Viewport& view, Parts parts) const;

private:
    struct Course {
        int branch;
        QRectF bounds;
        /// In `spines_`; empty for a graph that runs from pixel to pixel.
        std::size_t firstSpine = 0;
        std::size_t spineCount = 0;
    };

    const Graph& graph() const { return std::get<Graph>(*value_); }
    QPolygonF lineOf(const Course& course, const Viewport& view) const;
    void paintShapes(QPainter& painter, const Viewport& view, const Course& course, Parts parts) const;

    ValuePtr value_;
    std::vector<Course> courses_;
    std::vector<Spine> spines_;
};

} // namespace gyxel
