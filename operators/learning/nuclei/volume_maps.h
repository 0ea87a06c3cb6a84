#pragma once

#include "operators/common/voxels.h"
#include "operators/learning/nuclei/nucleus_maps.h"

// The functions for volumes take and give them as joined slices (`Voxels::joined`).

namespace gyxel::learning {

/// The means of what the network predicts across the three axes, as float32.
struct VolumeMaps {
    Extent extent;
    cv::Mat inside;
    /// The depth, lowered where two nuclei meet.
    cv::Mat depth;
};

/// The spacing of the slices of a normalised volume, in pixel widths, at which its nuclei are about round: the one at
/// which values differ as much between slices as within them. Noise adds the same to both, and so has no effect.
double estimateSliceSpacing(const cv::Mat& joined, Extent extent, double diameter);

/// Enlarges a normalised volume by `scale` along each axis, and runs the network on every second plane across each,
/// as Stringer et al. 2021 do. The maps have half that size. A volume thinner than a nucleus is seen only by slices.
VolumeMaps predictVolumeMaps(Network& network, const cv::Mat& joined, Extent extent, cv::Point3d scale,
                             Progress& progress);

} // namespace gyxel::learning
