#pragma once

#include "core/values/calibration.h"
#include "core/values/regions.h"
#include "core/values/traits/value_traits.h"

namespace gyxel {

/// Each page of a call sees all regions, and picks its own by `regionsOnPage`.
template <>
struct ValueTraits<Regions> {
    static std::string describe(const Regions& /*regions*/) { return "a set of regions"; }
    static std::size_t byteCount(const Regions& regions) {
        std::size_t bytes = regions.items.size() * sizeof(Region);
        for (const Region& region : regions.items) {
            for (const auto& path : region.paths)
                bytes += path.size() * sizeof(cv::Point2d);
        }
        return bytes;
    }
    static Axes axes(const Regions& /*regions*/) { return {}; }
    static Regions page(const Regions& regions, int /*index*/) { return regions; }
    static Calibration calibration(const Regions& /*regions*/) { return {}; }
    static void calibrate(Regions& /*regions*/, const Calibration& /*calibration*/) {}

    /// A region is confined along the axes that vary, so that it serves every position on the others.
    static Regions stack(const std::vector<const Regions*>& parts, const Axes& axes) {
        const auto along = [](int length, int index) { return length > 1 ? std::optional(index) : std::nullopt; };
        Regions all;
        for (std::size_t page = 0; page < parts.size(); ++page) {
            const Position at = axes.positionOf(static_cast<int>(page));
            for (Region region : parts[page]->items) {
                region.channel = along(axes.channelCount(), at.channel);
                region.slice = along(axes.slices, at.slice);
                region.frame = along(axes.frames, at.frame);
                all.items.push_back(std::move(region));
            }
        }
        return all;
    }
};

} // namespace gyxel
