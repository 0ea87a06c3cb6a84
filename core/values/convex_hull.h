#pragma once

#include <algorithm>
#include <vector>

namespace gyxel {

/// The corners of the convex hull of `cv::Point_`s that are sorted by one coordinate and then by the other (Andrew's
/// monotone chain, in linear time). Points on an edge are left out. Fewer than three points come back as they are.
template <class Point>
std::vector<Point> convexHullOfSorted(const std::vector<Point>& points) {
    if (points.size() < 3)
        return points;
    constexpr double straight = 1e-9;
    std::vector<Point> hull;
    const auto addChain = [&](auto from, const auto& to) {
        const std::size_t base = hull.size();
        for (; from != to; ++from) {
            while (hull.size() >= base + 2 && (hull.back() - hull.end()[-2]).cross(*from - hull.back()) <= straight)
                hull.pop_back();
            hull.push_back(*from);
        }
        hull.pop_back();
    };
    addChain(points.begin(), points.end());
    addChain(points.rbegin(), points.rend());
    return hull;
}

/// The same for points in any order.
template <class Point>
std::vector<Point> convexHull(std::vector<Point> points) {
    std::ranges::sort(points, {}, [](const Point& point) { return std::pair(point.x, point.y); });
    return convexHullOfSorted(points);
}

} // namespace gyxel
