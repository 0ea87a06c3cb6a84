#include "operators/measure/objects/geometry.h"

#include "core/values/convex_hull.h"
#include "operators/measure/shapes/moments.h"

#include <cmath>
#include <limits>
#include <numeric>

namespace gyxel::measure {
namespace {

/// The pixel corner from which an outline point was made, shifted by half a pixel in x and y to whole numbers.
cv::Point cornerOf(cv::Point2f point) {
    return {cvCeil(point.x), cvCeil(point.y)};
}

/// `ends` holds the leftmost and the rightmost point of each row. Extends its last row, or starts a new one.
void addRowEnds(std::vector<cv::Point>& ends, int y, int left, int right) {
    if (ends.empty() || ends.back().y != y) {
        ends.emplace_back(left, y);
        ends.emplace_back(right, y);
        return;
    }
    ends.end()[-2].x = std::min(ends.end()[-2].x, left);
    ends.back().x = std::max(ends.back().x, right);
}

} // namespace

double loopLength(const Outlines& outlines, const Loop& loop, cv::Size2d pixel) {
    double length = 0;
    for (int point = loop.first; point < loop.first + loop.count; ++point) {
        const auto at = [&](int steps) { return outlines.points[loop.after(point, steps)]; };
        const cv::Point2d side = calibrated(cornerOf(at(1)) - cornerOf(at(0)), pixel);
        // The tangent sums windows of both 4 and 6 sides, whose errors on digital lines cancel over all slopes.
        cv::Point2f ahead = loop.count > 8 ? cv::Point2f() : at(1) - at(0);
        for (int steps = 1; steps <= 4 && loop.count > 8; ++steps)
            ahead += at(1 + steps) - at(-steps);
        const cv::Point2d tangent = calibrated(ahead, pixel);
        const double size = cv::norm(tangent);
        length += size > 0 ? std::abs(side.dot(tangent)) / size : cv::norm(side);
    }
    return length;
}

bool boundsHole(const Outlines& outlines, const Loop& loop) {
    std::int64_t area = 0;
    for (int point = loop.first; point < loop.first + loop.count; ++point) {
        const cv::Point corner = cornerOf(outlines.points[point]);
        area += corner.x * (corner.y - cornerOf(outlines.points[loop.after(point, 1)]).y);
    }
    return area < 0;
}

std::vector<cv::Point> rowEndsOf(std::span<const RowRun> runs) {
    std::vector<cv::Point> ends;
    ends.reserve(2 * runs.size());
    for (const RowRun& run : runs)
        addRowEnds(ends, run.y, run.begin, run.end - 1);
    return ends;
}

Calipers calipersOf(const std::vector<cv::Point>& rowEnds, cv::Size2d pixel) {
    std::vector<cv::Point> corners;
    corners.reserve(rowEnds.size() + 2);
    for (std::size_t i = 0; i < rowEnds.size(); i += 2) {
        addRowEnds(corners, rowEnds[i].y, rowEnds[i].x, rowEnds[i + 1].x + 1);
        addRowEnds(corners, rowEnds[i].y + 1, rowEnds[i].x, rowEnds[i + 1].x + 1);
    }
    // A hull on the pixel grid has few vertices, so trying all pairs costs less than visiting the pixels.
    const std::vector<cv::Point> hull = convexHullOfSorted(corners);
    double longestSquared = 0;
    double shortest = std::numeric_limits<double>::infinity();
    for (std::size_t i = 0; i < hull.size(); ++i) {
        const cv::Point2d edge = calibrated(hull[(i + 1) % hull.size()] - hull[i], pixel);
        double farthest = 0;
        for (const cv::Point other : hull) {
            const cv::Point2d apart = calibrated(other - hull[i], pixel);
            longestSquared = std::max(longestSquared, apart.dot(apart));
            farthest = std::max(farthest, std::abs(edge.cross(apart)));
        }
        shortest = std::min(shortest, farthest / cv::norm(edge));
    }
    return {std::sqrt(longestSquared), shortest};
}

std::int64_t convexPixels(const std::vector<cv::Point>& rowEnds) {
    const std::vector<cv::Point> hull = convexHullOfSorted(rowEnds);
    std::int64_t twiceArea = 0;
    std::int64_t onEdges = 0;
    for (std::size_t i = 0; i < hull.size(); ++i) {
        const cv::Point edge = hull[(i + 1) % hull.size()] - hull[i];
        twiceArea += static_cast<std::int64_t>(hull[i].cross(edge));
        onEdges += std::gcd(edge.x, edge.y);
    }
    return (std::abs(twiceArea) + onEdges) / 2 + 1;
}

} // namespace gyxel::measure
