#pragma once

#include "app/workbench/loupe/layers.h"

namespace gyxel {

/// The value of a pixel as text: one line, or one for each channel, or a raw distance and its length.
/// Lengths are in the image's unit where its pixels are square or the metric allows for their shape, else in pixels.
QStringList pixelText(const Picture& picture, QPoint pixel, NumberStyle style, int digits);

/// "11 = 2.2 px": all that there is to say about a pixel's value, on one line.
QString describePixel(const Picture& picture, QPoint pixel);

/// The values of `area`, separated by tabs and line ends, as a spreadsheet takes them.
QString numbersAsText(const Picture& picture, const QRect& area, NumberStyle style);

/// The loupe: a grid over `pixels`, and the number of each. `ground` is what has been painted under them, from which
/// each number gets a legible colour. The pixels need not be square on the surface.
void paintNumbers(QPainter& painter, const Picture& numbers, NumberStyle style, const QRect& pixels,
                  const QTransform& toSurface, const QImage& ground);

/// A ring around each point of an axis, and a square on ends, a triangle on branch points and a diamond on saddles.
void paintPointSymbols(QPainter& painter, const Viewport& view, const Layers& layers, const QImage& ground);

} // namespace gyxel
