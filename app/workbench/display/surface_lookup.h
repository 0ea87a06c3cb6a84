#pragma once

#include "app/workbench/display/raster.h"

#include <cmath>

namespace gyxel {

/// For each column or row of a surface that an image covers, the one of a reduced level that shows there.
struct AxisLookup {
    AxisLookup(double start, double zoom, int surface, int full, int level, int reduced) {
        for (int i = 0; i < surface; ++i) {
            const double at = std::floor(start + (i + 0.5) / zoom + 0.5);
            if (at < 0)
                first = i + 1;
            else if (at < full)
                sources.push_back(std::min(static_cast<int>(at) >> level, reduced - 1));
        }
    }

    /// The first column or row of the surface that is covered.
    int first = 0;
    std::vector<int> sources;
};

/// Which sample of one level of a picture shows at each pixel of a surface.
struct SurfaceLookup {
    SurfaceLookup(QSize surface, const Viewport& view, const Picture& picture, int wantedLevel)
        : level(std::clamp(wantedLevel, 0, static_cast<int>(picture.levels.size()) - 1)), pixels(picture.levels[level]),
          columns(view.toImage({0, 0}).x(), view.zoom, surface.width(), picture.image.width(), level, pixels.cols),
          rows(view.toImage({0, 0}).y(), view.zoom, surface.height(), picture.image.height(), level, pixels.rows) {}

    int level;
    cv::Mat pixels;
    AxisLookup columns;
    AxisLookup rows;
};

/// The level that suits the zoom. An axis or a skeleton takes the coarser of two, so that none of its points is lost.
inline int levelFor(const Viewport& view, const Picture& picture) {
    const double exact = -std::log2(view.zoom);
    return static_cast<int>(isThin(picture.image) ? std::ceil(exact - 0.01) : std::floor(exact + 0.4));
}

} // namespace gyxel
