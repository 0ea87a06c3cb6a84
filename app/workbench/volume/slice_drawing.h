#pragma once

#include "app/workbench/volume/section.h"

namespace gyxel {

/// Which part of a slice a surface shows. Unlike in a `Viewport`, the pixels need not be square.
struct SliceViewport {
    /// The point of the slice at the centre of the surface.
    QPointF centre;
    /// The size of a voxel on the surface.
    QSizeF cell;
    QSizeF size;

    /// From the slice to the surface.
    QTransform transform() const;
    QRectF areaOf(const QRect& voxels) const;
    QPoint voxelAt(QPointF point) const;
    bool showsNumbers() const { return std::min(cell.width(), cell.height()) >= loupeZoom; }
};

/// One slice of a volume with what lies over it, ready to be painted at any zoom.
class SliceDrawing {
public:
    SliceDrawing(VolumeContentPtr content, SliceAxes axes, int slice);

    const VolumeContentPtr& content() const { return content_; }
    int slice() const { return slice_; }
    QRect voxels() const { return {0, 0, content_->size[axes_.across], content_->size[axes_.down]}; }

    /// With `density` device pixels for each unit of the surface. Masks and labels lie over the picture as outlines.
    QImage paint(const SliceViewport& view, double density, QRgb surround) const;

private:
    void paintBranches(QPainter& painter, const SliceViewport& view) const;
    void paintValues(QPainter& painter, const SliceViewport& view, const QImage& ground) const;

    VolumeContentPtr content_;
    SliceAxes axes_;
    int slice_;
    /// The slice of each channel that shows.
    std::vector<cv::Mat> channels_;
    /// Labels, or else 255 where the overlay is not zero; as int32.
    cv::Mat objects_;
};

} // namespace gyxel
