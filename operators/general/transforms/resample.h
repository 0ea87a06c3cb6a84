#pragma once

#include "core/base/progress.h"
#include "core/values/pixels.h"

namespace gyxel::general {

enum class Interpolation { Nearest, Linear, Cubic };

/// Floating-point pixels reduced to `size`, each the mean of the area that it covers. It is the same matrix if it has
/// that size.
cv::Mat averagedDown(const cv::Mat& reals, cv::Size size);

/// `pixels` on a grid of another size that covers the same area. `Nearest` gives only values that were there. The
/// others average where the grid shrinks, and stay within the range of the image's values.
cv::Mat resized(const cv::Mat& pixels, cv::Size size, Interpolation interpolation);

/// `pixels` with rows and columns swapped.
cv::Mat transposed(const cv::Mat& pixels);
/// `pixels` turned anticlockwise by so many right angles.
cv::Mat quarterTurned(const cv::Mat& pixels, int quarters);

struct Rotation {
    /// Anticlockwise on screen, about the centre of the image.
    double degrees = 0;
    /// The height of a pixel over its width. Shapes keep their proportions in calibrated units.
    double aspect = 1;
    /// Whether the image grows to hold the corners.
    bool expand = true;
    Interpolation interpolation = Interpolation::Nearest;
};

/// What comes from outside the image is 0. `Cubic` is taken as `Linear`.
cv::Mat rotated(const cv::Mat& pixels, const Rotation& rotation, Progress& progress);

/// The rotation by the angle of a right triangle with sides 2k + 1, 2k(k + 1) and 2k(k + 1) + 1, plus right angles.
/// Rounded to the grid, these are the rotations that take every pixel to a pixel of its own (Nouvel and Rémila 2004),
/// so every area is kept exactly.
struct PythagoreanRotation {
    /// The one nearest to `wanted` degrees.
    explicit PythagoreanRotation(double wanted);

    double degrees() const;
    /// In the smallest image that holds the result; the rest is 0.
    cv::Mat apply(const cv::Mat& pixels) const;

    std::int64_t cosine = 1;
    std::int64_t sine = 0;
    std::int64_t hypotenuse = 1;
};

/// In floating point, and of one size.
struct PyramidLevel {
    cv::Mat gaussian;
    cv::Mat laplacian;
};

/// The level at which the image has been halved `halvings` times. Burt and Adelson 1983.
PyramidLevel pyramidLevel(const cv::Mat& pixels, int halvings);

} // namespace gyxel::general
