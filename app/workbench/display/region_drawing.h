#pragma once

#include "app/workbench/display/raster.h"
#include "core/values/value.h"

class QPainter;

namespace gyxel {

/// The regions of one page, ready to be painted as vectors at any zoom.
class RegionDrawing {
public:
    /// Without `axes`, it shows the regions of all pages.
    RegionDrawing(const Regions& regions, const std::optional<Axes>& axes, int page);

    /// Around all that it shows, in pixels of the image.
    QRectF bounds() const { return bounds_; }
    /// The size of an image that would hold them.
    cv::Size size() const;
    void paintOutlines(QPainter& painter, const Viewport& view) const;
    /// A name is left out where it would cover another, or where its region is too small to see.
    void paintNames(QPainter& painter, const Viewport& view) const;

private:
    struct Outline {
        QString name;
        QColor colour;
        Region::Shape shape;
        QRectF bounds;
        std::vector<QPolygonF> paths;
    };

    std::vector<const Outline*> visibleIn(const Viewport& view) const;

    std::vector<Outline> outlines_;
    QRectF bounds_;
};

} // namespace gyxel
