#pragma once

#include <opencv2/core/types.hpp>

#include <optional>
#include <string>

namespace gyxel {

/// The size of a pixel, and the spacing of slices and frames.
struct Calibration {
    double pixelWidth = 1;
    double pixelHeight = 1;
    std::string unit = "px";
    /// From one slice to the next, in `unit`. Not set where nothing states it.
    std::optional<double> pixelDepth;
    /// From one frame to the next, in seconds. Not set where nothing states it.
    std::optional<double> frameInterval;

    cv::Size2d pixelSize() const { return {pixelWidth, pixelHeight}; }
    /// Where nothing states the depth, it is taken to be the width.
    cv::Point3d voxelSize() const { return {pixelWidth, pixelHeight, pixelDepth.value_or(pixelWidth)}; }
    /// Whether the size of a pixel is known.
    bool hasScale() const { return pixelWidth != 1 || pixelHeight != 1 || unit != "px"; }

    bool operator==(const Calibration&) const = default;
};

} // namespace gyxel
