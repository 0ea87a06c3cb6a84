#pragma once

#include "core/base/progress.h"
#include "operators/common/samples.h"

namespace gyxel::detection {

struct SpotSettings {
    Objects objects = Objects::Bright;
    /// In pixels. It suits a Gaussian spot whose sigma is the radius over √2.
    double radius = 2;
    /// How many deviations of the noise a spot must stand out.
    double significance = 6;
    int slices = 1;
    /// From one slice to the next, in pixels.
    double spacing = 1;
    /// Gives what `find` gives on the whole image, of which this may be a tile.
    std::function<float(const std::function<float()>& find)> ofWholeImage = [](const auto& find) { return find(); };
};

struct Spot {
    /// In the joined slices.
    cv::Point pixel;
    /// In pixels, to a fraction of one.
    cv::Point3d centre;
    /// How far the spot's pixel lies from its surroundings, toward the objects.
    double contrast = 0;
    double significance = 0;
};

struct FoundSpots {
    /// In raster order.
    std::vector<Spot> spots;
    /// How many peaks were passed over because they are a single pixel.
    int hotPixels = 0;
};

/// The peaks of a difference of Gaussians that stand out of the local noise, and out of a ring around them. Edges,
/// lines and the tops of larger objects do not. Only the pixels of `sample` that are numbers take part; an empty
/// `sample` is the whole page. A volume comes as joined slices. docs/detection.md gives the method.
FoundSpots findSpots(const cv::Mat& grey, const cv::Mat& sample, const SpotSettings& settings, Progress& progress);

} // namespace gyxel::detection
