#include "operators/measure/objects/geometry.h"

#include "core/base/parallel.h"
#include "core/values/convex_hull.h"
#include "core/values/pixels.h"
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
        ends.insert(ends.end(), {{left, y}, {right, y}});
        return;
    }
    ends.end()[-2].x = std::min(ends.end()[-2].x, left);
    ends.back().x = std::max(ends.back().x, right);
}

std::vector<cv::Point> rowEndsOf(std::span<const RowRun> runs) {
    std::vector<cv::Point> ends;
    for (const RowRun& run : runs)
        addRowEnds(ends, run.y, run.begin, run.end - 1);
    return ends;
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

Calipers calipersOf(std::span<const RowRun> runs, cv::Size2d pixel) {
    const std::vector<cv::Point> centres = rowEndsOf(runs);
    std::vector<cv::Point> corners;
    for (std::size_t i = 0; i < centres.size(); i += 2) {
        addRowEnds(corners, centres[i].y, centres[i].x, centres[i + 1].x + 1);
        addRowEnds(corners, centres[i].y + 1, centres[i].x, centres[i + 1].x + 1);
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

std::int64_t convexPixels(std::span<const RowRun> runs) {
    const std::vector<cv::Point> hull = convexHullOfSorted(rowEndsOf(runs));
    std::int64_t twiceArea = 0;
    std::int64_t onEdges = 0;
    for (std::size_t i = 0; i < hull.size(); ++i) {
        const cv::Point edge = hull[(i + 1) % hull.size()] - hull[i];
        twiceArea += static_cast<std::int64_t>(hull[i].cross(edge));
        onEdges += std::gcd(edge.x, edge.y);
    }
    return (std::abs(twiceArea) + onEdges) / 2 + 1;
}

cv::Mat rowsToOtherLabel(const cv::Mat& labels, Progress& progress) {
    cv::Mat rows = newPixels(labels.size(), CV_32S);
    forEachBand(labels.cols, 512, progress, [&](int begin, int end) {
        const auto sweep = [&](int first, int step, bool keepsLess) {
            std::fill(rows.ptr<int>(first) + begin, rows.ptr<int>(first) + end, 1);
            for (int y = first + step; y >= 0 && y < labels.rows; y += step) {
                const int* label = labels.ptr<int>(y);
                const int* labelBefore = labels.ptr<int>(y - step);
                const int* before = rows.ptr<int>(y - step);
                int* out = rows.ptr<int>(y);
                for (int x = begin; x < end; ++x) {
                    const int found = label[x] == labelBefore[x] ? before[x] + 1 : 1;
                    out[x] = keepsLess ? std::min(out[x], found) : found;
                }
            }
        };
        sweep(0, 1, false);
        sweep(labels.rows - 1, -1, true);
    });
    return rows;
}

double inscribedRadiusOf(std::span<const RowRun> runs, const cv::Mat& rowsToOther, cv::Size2d pixel) {
    struct Parabola {
        double x;
        double height;
        double lowestFrom;
    };
    std::vector<Parabola> envelope;
    const double aspect = pixel.height / pixel.width;
    double best = 0; // Squared, in pixel widths.
    // Start at the middle row, so that most later runs are too short to improve the result.
    for (std::size_t turn = 0; turn < runs.size(); ++turn) {
        const RowRun& run = runs[turn % 2 == 0 ? runs.size() / 2 + turn / 2 : runs.size() / 2 - 1 - turn / 2];
        const int count = run.end - run.begin;
        if ((count + 1.0) * (count + 1.0) / 4 <= best)
            continue;
        const int* rows = rowsToOther.ptr<int>(run.y) + run.begin;
        // Only a pixel that is far from the outside along both its row and its column can beat the best.
        const auto margin = static_cast<int>(std::sqrt(best) * (1 - 1e-12));
        const auto isDeep = [&](int steps) { return steps * aspect * (steps * aspect) > best; };
        if (std::none_of(rows + margin, rows + std::max(count - margin, margin), isDeep))
            continue;
        envelope.assign(1, {-1, 0, -std::numeric_limits<double>::infinity()});
        for (int x = 0; x <= count; ++x) {
            const double up = x < count ? rows[x] * aspect : 0;
            const auto meeting = [&](const Parabola& p) { return ((up * up - p.height) / (x - p.x) + x + p.x) / 2; };
            while (envelope.size() > 1 && meeting(envelope.back()) <= envelope.back().lowestFrom)
                envelope.pop_back();
            envelope.push_back({static_cast<double>(x), up * up, meeting(envelope.back())});
        }
        for (int x = count - 1; x >= 0; --x) {
            while (envelope.back().lowestFrom > x)
                envelope.pop_back();
            best = std::max(best, (x - envelope.back().x) * (x - envelope.back().x) + envelope.back().height);
        }
    }
    return std::sqrt(best) * pixel.width;
}

} // namespace gyxel::measure
