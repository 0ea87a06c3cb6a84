#pragma once

#include "app/workbench/display/raster.h"

namespace gyxel {

/// The colour of a class of a classifier, whose numbers start at 1.
QRgb colourOfClass(int number);

/// One page of the strokes that teach a classifier, and of its prediction. Any of them may be empty.
struct ClassDrawing {
    /// One channel of class numbers.
    cv::Mat strokes;
    /// int32; painted as a tint.
    cv::Mat classes;
    /// float32, one for each class. Where the two highest are close, the pixel is hatched.
    std::vector<cv::Mat> probabilities;

    /// Paints over what `surface` shows of an image of that size. The cost does not grow with the image.
    void paint(QImage& surface, const Viewport& view, cv::Size size) const;
};

} // namespace gyxel
