#include "core/files/regions/region_rules.h"

#include "core/files/bytes/byte_view.h"

#include <algorithm>
#include <cmath>

namespace gyxel {

void moveRegion(Region& region, cv::Point2d offset) {
    for (RegionPath& path : region.paths) {
        for (cv::Point2d& point : path)
            point += offset;
    }
}

void checkRegion(const Region& region) {
    if (region.paths.empty() || std::ranges::any_of(region.paths, &RegionPath::empty))
        refuseDamaged("a region has no points");
    const auto isInRange = [](const cv::Point2d& point) {
        return std::abs(point.x) <= maxRegionCoordinate && std::abs(point.y) <= maxRegionCoordinate;
    };
    for (const RegionPath& path : region.paths) {
        if (!std::ranges::all_of(path, isInRange))
            refuseDamaged("a coordinate is not a number, or is beyond 10^9 pixels");
    }
    for (const std::optional<int>& position : {region.page, region.channel, region.slice, region.frame}) {
        if (position && (*position < 0 || *position > maxRegionCoordinate))
            refuseDamaged("a region lies on a page that cannot exist");
    }
}

} // namespace gyxel
