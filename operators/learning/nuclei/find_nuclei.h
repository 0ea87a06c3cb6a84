#pragma once

#include "core/base/progress.h"
#include "operators/common/voxels.h"
#include "operators/learning/nuclei/normalisation.h"

#include <opencv2/core/mat.hpp>

#include <optional>

namespace gyxel::learning {

/// The diameters, in pixels, that can be asked for or found.
inline constexpr double leastDiameter = 4;
inline constexpr double greatestDiameter = 500;

struct Nuclei {
    /// int32, numbered from 1 in raster order.
    cv::Mat labels;
    /// The diameter that was given or found. Giving the one that was found yields the same labels.
    double diameter = 0;
    /// How many pixels of the region hold no number.
    int missingPixels = 0;
    /// The mean probability that the network gives to the pixels that it takes for nuclei.
    double confidence = 0;
    /// Set if the diameter was found, and a very different one is nearly as likely.
    std::optional<double> otherDiameter;
    /// The spacing of a volume's slices in pixel widths, if it had to be estimated.
    std::optional<double> sliceSpacing;
    /// The contrast in which the network saw the image.
    std::optional<Contrast> contrast;
};

/// What a larger image has shown, of which this one is a tile. It goes with a diameter.
struct NucleusPriors {
    std::optional<Contrast> contrast;
    std::optional<double> sliceSpacing;
};

/// Finds the nuclei in grey or colour `pixels` of any sample type, bright or dark, with the built-in network.
/// Pixels outside the uint8 mask `region` (empty for the whole image), and those that hold no finite number, have no
/// effect and get no label. The image is rescaled so that nuclei of `diameter` have the size that the network knows
/// best. Time is linear in the rescaled area. A U-Net (Ronneberger, Fischer and Brox 2015) predicts a distance map, as
/// in Naylor et al. 2018, and a watershed finishes it.
Nuclei findNuclei(const cv::Mat& pixels, const cv::Mat& region, std::optional<double> diameter, Progress& progress,
                  const NucleusPriors& priors = {});

/// The same in a volume, whose labels come as joined slices. The network sees
/// planes across all three axes. Where the calibration gives no depth, the nuclei are taken to be about round.
Nuclei findNuclei(const Voxels& voxels, const Voxels& region, const Calibration& calibration,
                  std::optional<double> diameter, Progress& progress, const NucleusPriors& priors = {});

} // namespace gyxel::learning
