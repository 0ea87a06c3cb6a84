#pragma once

#include "core/files/czi/czi_directory.h"

#include <span>

namespace gyxel {

/// One level of a pyramid.
struct CziLevel {
    /// How many pixels of the full size lie along one of its pixels.
    int factor = 1;
    cv::Size size;
    /// By plane, and within a plane from the bottom tile to the top one.
    std::vector<CziSubblock> subblocks;

    std::span<const CziSubblock> tilesOf(Position stored) const;
};

/// The subblocks that make one series.
struct CziScene {
    CziSeriesKey key{};
    /// The box around its tiles.
    cv::Rect bounds;
    /// The stored index of each channel.
    std::vector<int> channels;
    cv::Range slices;
    cv::Range frames;
    bool lacksPlanes = false;
    /// From the full size down. A reduced level is kept only if it has all planes.
    std::vector<CziLevel> levels;

    /// Where the stored pixels of a subblock lie in their level.
    cv::Rect placeOf(const CziSubblock& subblock, const CziLevel& level) const;
};

/// In the order of their keys. Throws `Error`.
std::vector<CziScene> groupCziScenes(std::vector<CziSubblock> subblocks);

} // namespace gyxel
