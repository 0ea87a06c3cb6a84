#pragma once

#include "app/workbench/display/class_drawing.h"
#include "app/workbench/display/graph_drawing.h"
#include "app/workbench/display/raster.h"
#include "app/workbench/display/region_drawing.h"

class QPainter;

namespace gyxel {

/// How the loupe writes the values of a distance image.
enum class NumberStyle { Both, Raw, Length };

/// Everything that an editor shows, from the bottom up. The window, the lens and an exported figure all paint this.
struct Layers {
    /// Gives the colours. Null under a graph or regions that have no image.
    PicturePtr base;
    DisplaySettings display;
    /// Gives the loupe its numbers.
    PicturePtr numbers;
    NumberStyle style = NumberStyle::Both;
    /// An axis or a skeleton, whose points are coloured and ringed; or a mask or labels, as outlines.
    PicturePtr overlay;
    /// Set while a classifier is taught.
    std::shared_ptr<const ClassDrawing> classes;
    std::shared_ptr<const GraphDrawing> graph;
    GraphDrawing::Parts graphParts;
    std::shared_ptr<const RegionDrawing> regions;
    /// The table of `split`.
    ValuePtr necks;
    /// The outline of the object whose row is selected in a table.
    std::vector<QPolygonF> marks;
    /// Of the result that the editor is about.
    int page = 0;
    /// If there are any, their composite gives the colours in place of `base`, which is one of them.
    std::vector<PicturePtr> channels;
    /// Whether the objects of `overlay` are tinted within their outlines.
    bool filled = false;
    /// Whether `base` is the input, which shows for a moment in place of the result.
    bool isInput = false;

    /// Empty if there is nothing to show.
    cv::Size size() const;
    /// The picture whose numbers show; it may be null.
    const PicturePtr& numbered() const { return numbers ? numbers : base; }
};

/// From this zoom on, each pixel shows its number.
inline constexpr double loupeZoom = 22;

/// Paints the layers on a surface of the view's size, with `density` device pixels to its unit.
void paintLayers(QPainter& painter, const Viewport& view, const Layers& layers, double density, QRgb surround);

} // namespace gyxel
