#include "core/values/region_shapes.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <set>

namespace gyxel {

std::string_view name(Region::Shape shape) {
    constexpr std::array<std::string_view, 5> names{"rectangle", "ellipse", "polygon", "line", "points"};
    return names.at(static_cast<std::size_t>(shape));
}

bool enclosesArea(const Region& region) {
    return region.shape != Region::Shape::Line && region.shape != Region::Shape::Points;
}

cv::Rect2d boundsOf(const std::vector<RegionPath>& paths) {
    cv::Point2d low(HUGE_VAL, HUGE_VAL);
    cv::Point2d high = -low;
    for (const RegionPath& path : paths) {
        for (const cv::Point2d& point : path) {
            low = {std::min(low.x, point.x), std::min(low.y, point.y)};
            high = {std::max(high.x, point.x), std::max(high.y, point.y)};
        }
    }
    return low.x > high.x ? cv::Rect2d() : cv::Rect2d(low, high);
}

std::vector<RegionPath> outlineOf(const Region& region) {
    if (region.shape != Region::Shape::Rectangle && region.shape != Region::Shape::Ellipse)
        return region.paths;
    const cv::Rect2d box = boundsOf(region.paths);
    if (region.shape == Region::Shape::Rectangle)
        return {{box.tl(), {box.br().x, box.y}, box.br(), {box.x, box.br().y}}};
    // A multiple of 4 points, so that the ring touches each side of the box.
    const int count = 4 * std::clamp(cvCeil(4 * std::sqrt(std::max(box.width, box.height))), 8, 1800);
    RegionPath ring;
    for (int i = 0; i < count; ++i) {
        const double angle = 2 * std::numbers::pi * i / count;
        ring.emplace_back(box.x + box.width * (1 + std::cos(angle)) / 2,
                          box.y + box.height * (1 + std::sin(angle)) / 2);
    }
    return {ring};
}

std::vector<std::size_t> regionsOnPage(const Regions& regions, const Axes& axes, int page) {
    using Axis = std::optional<int> Region::*;
    const auto wanted = [&](Axis axis, int length, int index) {
        if (length > 1)
            return index;
        std::set<int> named;
        for (const Region& region : regions.items) {
            if (const std::optional<int> position = region.*axis)
                named.insert(*position);
        }
        return named.size() == 1 ? *named.begin() : index;
    };
    const Position at = axes.positionOf(page);
    const std::array<std::pair<Axis, int>, 4> positions{
        {{&Region::page, wanted(&Region::page, axes.pageCount(), page)},
         {&Region::channel, wanted(&Region::channel, axes.channelCount(), at.channel)},
         {&Region::slice, wanted(&Region::slice, axes.slices, at.slice)},
         {&Region::frame, wanted(&Region::frame, axes.frames, at.frame)}}};
    std::vector<std::size_t> indices;
    for (std::size_t i = 0; i < regions.items.size(); ++i) {
        const auto agrees = [&](const std::pair<Axis, int>& position) {
            return (regions.items[i].*position.first).value_or(position.second) == position.second;
        };
        if (std::ranges::all_of(positions, agrees))
            indices.push_back(i);
    }
    return indices;
}

std::vector<int> labelsOf(const Regions& regions) {
    std::vector<int> labels;
    labels.reserve(regions.items.size());
    for (const Region& region : regions.items)
        labels.push_back(region.label);
    if (std::ranges::count(labels, 0) == 0)
        return labels;
    const std::set<int> taken(labels.begin(), labels.end());
    int next = 0;
    for (int& label : labels) {
        while (label == 0)
            label = taken.contains(++next) ? 0 : next;
    }
    return labels;
}

} // namespace gyxel
