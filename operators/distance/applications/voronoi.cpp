#include "operators/distance/applications/voronoi.h"

#include "core/values/pixels.h"
#include "operators/distance/maps/distance_map.h"
#include "operators/distance/maps/euclidean.h"
#include "operators/distance/maps/octagonal.h"
#include "operators/distance/metrics/conditions.h"
#include "operators/distance/metrics/cones.h"

#include <opencv2/core.hpp>

namespace gyxel::distance {
namespace {

/// Copies labels along shortest paths in one raster scan: forward if `way` is 1, and backward if it is −1.
bool propagateLabels(cv::Mat1i& labels, const cv::Mat1i& map, const std::vector<ChamferMove>& moves, int way,
                     Progress& progress) {
    std::vector<ChamferMove> earlier;
    for (const auto& [x, y, weight] : moves) {
        earlier.push_back({-way * x, -way * y, weight});
        if (x > 0 && y > 0)
            earlier.push_back({way * x, -way * y, weight});
    }
    // Moves from other rows do not depend on this one, so the move along the row goes last.
    std::ranges::reverse(earlier);
    bool changed = false;
    for (int i = 0; i < map.rows; ++i) {
        progress.check();
        const int y = way > 0 ? i : map.rows - 1 - i;
        for (const auto [dx, dy, weight] : earlier) {
            if (y + dy < 0 || y + dy >= map.rows)
                continue;
            const int* distance = map[y];
            const int* sourceDistance = map[y + dy];
            const int* source = labels[y + dy];
            int* label = labels[y];
            const int first = std::max(-dx, 0);
            const int count = map.cols - std::abs(dx);
            for (int j = 0, x = way > 0 ? first : first + count - 1; j < count; ++j, x += way) {
                if (distance[x] - weight == sourceDistance[x + dx] && source[x + dx] != 0 &&
                    (label[x] == 0 || source[x + dx] < label[x])) {
                    label[x] = source[x + dx];
                    changed = true;
                }
            }
        }
    }
    return changed;
}

cv::Mat chamferVoronoi(const cv::Mat& seeds, const Metric& metric, Progress& progress) {
    const bool norm = normProblem(metric).empty();
    const int margin = norm ? 0 : pathMargin;
    const cv::Rect domain({margin, margin}, seeds.size());
    cv::Mat1i labels = zeroPixels(seeds.size() + cv::Size(2 * margin, 2 * margin), CV_32S);
    seeds.copyTo(labels(domain));
    Progress measuring(progress, 0, 0.2);
    const cv::Mat1i map = distanceMap(~nonZero(labels), metric, Border::Ignore, measuring);
    for (bool again = true; again;) {
        const bool forward = propagateLabels(labels, map, metric.moves(), 1, progress);
        const bool backward = propagateLabels(labels, map, metric.moves(), -1, progress);
        again = !norm && (forward || backward);
    }
    return norm ? cv::Mat(labels) : labels(domain).clone();
}

} // namespace

cv::Mat voronoi(const cv::Mat& seeds, const Metric& metric, cv::Size2d pixel, Progress& progress) {
    requireDistance(metric);
    if (cv::countNonZero(seeds) == 0)
        return seeds;
    if (metric.family() == Metric::Family::Chamfer)
        return chamferVoronoi(seeds, metric, progress);

    const cv::Mat between = ~nonZero(seeds);
    cv::Mat labels = newPixels(seeds.size(), CV_32S);
    if (metric.family() == Metric::Family::Octagonal) {
        seeds.copyTo(labels);
        octagonalMap(between, metric.sequence(), Border::Ignore, progress, &labels);
        return labels;
    }
    const auto [dx, dy] = nearestBackground(
        between, Border::Ignore, metric.family() == Metric::Family::Squared ? cv::Size2d(1, 1) : pixel, progress);
    for (int y = 0; y < seeds.rows; ++y) {
        for (int x = 0; x < seeds.cols; ++x)
            labels.at<int>(y, x) = seeds.at<int>(y + dy.at<int>(y, x), x + dx.at<int>(y, x));
    }
    return labels;
}

} // namespace gyxel::distance
