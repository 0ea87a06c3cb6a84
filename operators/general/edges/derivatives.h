#pragma once

#include "core/base/progress.h"
#include "operators/common/samples.h"

// Every function here takes one channel, mirrors it at its frame, and blurs it by a Gaussian of `sigma` first.

namespace gyxel::general {

/// Float32, in values per pixel: a ramp of slope 1 gives 1.
struct Slopes {
    cv::Mat alongX;
    cv::Mat alongY;
    cv::Mat magnitude;
};

/// By Sobel's 3×3 differences.
Slopes sobelSlopes(const cv::Mat& grey, double sigma, Progress& progress);

/// The sum of the four neighbours less four times the pixel, as float32.
cv::Mat laplacianOf(const cv::Mat& grey, double sigma, Progress& progress);

/// The mask of the crests of `slopes` that are above `low` and reach `high` somewhere. Canny 1986.
cv::Mat cannyEdges(const Slopes& slopes, double low, double high);

/// How much each pixel looks like the middle of a line: σ² times the curvature across it, less the curvature along it
/// so that blobs count for little, at the best σ from `sigma` to `widest` in steps of at most √2. Float32, 0 or more.
/// After Sato et al. 1998.
cv::Mat ridgeStrength(const cv::Mat& grey, double sigma, double widest, Objects objects, Progress& progress);

} // namespace gyxel::general
