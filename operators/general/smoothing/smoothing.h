#pragma once

#include "core/base/progress.h"
#include "core/values/pixels.h"
#include "operators/common/joined_slices.h"

// Every filter here mirrors the image at its border (… c b a | a b c …), and treats colour by channel.
// Those that take slices work on the joined slices of a volume too. A square is then a cube of voxels, and a Gaussian
// is round in calibrated units.

namespace gyxel::general {

/// The Gaussian blur, cut at 4 σ, as floating point (`asReals`). It takes time in proportion to σ up to 32, and beyond
/// that goes through a reduced copy, with an error of less than 0.2 % of the range. NaN spreads to its neighbours.
cv::Mat gaussianBlur(const cv::Mat& pixels, double sigma, Progress& progress, const Slicing& slicing = {});

/// The mean of the square of side 2 `radius` + 1, as floating point. Its cost does not depend on the radius.
/// A huge value or NaN changes only the squares that hold it.
cv::Mat boxMean(const cv::Mat& pixels, int radius, int slices = 1);
/// The same, rounded to the sample type of `pixels`.
cv::Mat roundedBoxMean(const cv::Mat& pixels, int radius, int slices);

/// The exact median of the square of side 2 `radius` + 1, in the same sample type; NaN counts as the highest value.
/// Its cost grows with the radius, and not with its square.
cv::Mat squareMedian(const cv::Mat& pixels, int radius, Progress& progress, int slices = 1);

/// The bilateral filter (Tomasi and Manduchi 1998), cut at 2 σ, in the same sample type. `contrast` is the σ of the
/// values, which must be finite.
cv::Mat bilateralFilter(const cv::Mat& pixels, double sigma, double contrast, Progress& progress);

/// The same for joined slices, over a ball. Its cost grows with the cube of `sigma`.
cv::Mat bilateralOfVolume(const cv::Mat& pixels, const Slicing& slicing, double sigma, double contrast,
                          Progress& progress);

/// The difference of the Gaussian blurs that halve waves of the two lengths, as float32.
cv::Mat bandPass(const cv::Mat& pixels, double shortest, double longest, Progress& progress,
                 const Slicing& slicing = {});

} // namespace gyxel::general
