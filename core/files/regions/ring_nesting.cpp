#include "core/files/regions/ring_nesting.h"

#include <algorithm>
#include <map>

namespace gyxel {
namespace {

/// For each height, where a horizontal line crosses which ring.
using ScanLines = std::map<double, std::vector<std::pair<double, std::size_t>>>;

/// Just below the top, so that the outlines of pixels share their lines, and no line meets a corner of theirs.
double scanHeight(const RegionPath& ring) {
    const auto [top, bottom] = std::ranges::minmax(ring, {}, &cv::Point2d::y);
    return top.y + std::min(0.4999, (bottom.y - top.y) * 0.4999);
}

void addCrossings(const RegionPath& ring, std::size_t index, ScanLines& lines) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
        const auto [top, bottom] = std::ranges::minmax(ring[i], ring[(i + 1) % ring.size()], {}, &cv::Point2d::y);
        for (auto line = lines.lower_bound(top.y); line != lines.end() && line->first < bottom.y; ++line)
            line->second.emplace_back(top.x + (line->first - top.y) / (bottom.y - top.y) * (bottom.x - top.x), index);
    }
}

} // namespace

std::vector<std::vector<std::size_t>> nestRings(const std::vector<RegionPath>& rings) {
    ScanLines lines;
    for (const RegionPath& ring : rings)
        lines[scanHeight(ring)];
    for (std::size_t index = 0; index < rings.size(); ++index)
        addCrossings(rings[index], index, lines);

    // A line enters a ring after the ring around it, which is therefore known to be an outer ring or a hole.
    std::vector<std::optional<std::size_t>> outerOf(rings.size());
    std::vector<bool> isEntered(rings.size());
    for (auto& [height, crossings] : lines) {
        std::ranges::sort(crossings);
        std::vector<std::size_t> around;
        for (const auto& [x, ring] : crossings) {
            if (!outerOf[ring])
                outerOf[ring] = !around.empty() && outerOf[around.back()] == around.back() ? around.back() : ring;
            isEntered[ring] = !isEntered[ring];
            if (isEntered[ring])
                around.push_back(ring);
            while (!around.empty() && !isEntered[around.back()])
                around.pop_back();
        }
    }
    std::vector<std::vector<std::size_t>> polygons(rings.size());
    for (std::size_t ring = 0; ring < rings.size(); ++ring) {
        const std::size_t outer = outerOf[ring].value_or(ring);
        polygons[outer].insert(outer == ring ? polygons[outer].begin() : polygons[outer].end(), ring);
    }
    std::erase(polygons, std::vector<std::size_t>());
    return polygons;
}

} // namespace gyxel
