#pragma once

#include "core/values/value_range.h"

namespace gyxel::general {

/// A function of one sample.
struct Curve {
    enum class Shape {
        Logarithm, ///< The natural one; NaN for 0 or less.
        Gamma,     ///< The position in `range`, raised to the power `amount`. Values below the range stay.
        Stretch,   ///< `range` mapped linearly onto 0 to `amount`, and cut off there.
    };

    double operator()(double value) const;

    Shape shape = Shape::Logarithm;
    ValueRange range;
    double amount = 1;
};

/// What `mapSamples` gives for `curve`, but several times faster on floats.
cv::Mat applyCurve(const cv::Mat& pixels, int depth, const Curve& curve);

} // namespace gyxel::general
