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

/// The loupe: a grid, each pixel's number in a colour that is legible on its own in `surface`, a ring around each point
/// of an axis, and a mark on ends (square), branch points (triangle) and saddles (diamond).
void paintNumbers(QPainter& painter, const Viewport& view, const Layers& layers, const QImage& surface);

} // namespace gyxel
