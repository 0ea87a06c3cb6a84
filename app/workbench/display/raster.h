#pragma once

#include "app/workbench/display/colouring.h"
#include "app/workbench/display/geometry.h"

#include <QImage>
#include <QTransform>

namespace gyxel {

/// Which part of an image a surface shows. Image coordinates put (0, 0) at the centre of the top left pixel.
struct Viewport {
    /// The image point at the centre of the surface.
    QPointF centre;
    /// Surface units for each image pixel.
    double zoom = 1;
    QSizeF size;

    static Viewport fitting(cv::Size image, QSizeF surface);

    QPointF toSurface(QPointF point) const { return (point - centre) * zoom + middle(); }
    QPointF toImage(QPointF point) const { return (point - middle()) / zoom + centre; }
    QPoint pixelAt(QPointF point) const;
    /// Where a pixel lies on the surface.
    QRectF cell(QPoint pixel) const { return {toSurface(QPointF(pixel) - QPointF(0.5, 0.5)), QSizeF(zoom, zoom)}; }
    QRectF areaOf(const QRect& pixels) const { return cell(pixels.topLeft()) | cell(pixels.bottomRight()); }
    /// What the surface shows, in image coordinates.
    QRectF visibleArea() const { return {toImage({0, 0}), size / zoom}; }
    /// The pixels of an image of that size which show, in whole or in part.
    QRect visiblePixels(cv::Size image) const;
    QTransform transform() const;
    /// The same view on a surface `factor` times as fine.
    Viewport scaled(double factor) const { return {centre, zoom * factor, size * factor}; }

private:
    QPointF middle() const { return {size.width() / 2, size.height() / 2}; }
};

/// Paints the part of `picture` that `view` shows into `surface`, which has the view's size and 32 bits a pixel, and
/// leaves the rest. The cost does not grow with the picture.
void paintPicture(QImage& surface, const Viewport& view, const Picture& picture, const Colouring& colouring);

/// The same for the channels of one slice and frame: the sum of those that are switched on, each in its colour.
void paintComposite(QImage& surface, const Viewport& view, const std::vector<PicturePtr>& channels,
                    const DisplaySettings& display);

/// Paints the non-zero pixels of `picture` over what is there: an axis or a skeleton in full colour, others as a tint.
void paintOver(QImage& surface, const Viewport& view, const Picture& picture);

/// The colour of an axis, a skeleton or a mask that lies over a picture.
inline constexpr QRgb axisColour = 0xffff7a2f;

} // namespace gyxel
