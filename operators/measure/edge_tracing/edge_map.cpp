#include "operators/measure/edge_tracing/edge_map.h"

#include "core/values/pixels.h"
#include "operators/common/quantile.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace gyxel::measure {
namespace {

/// From the lower quartile of the slopes, which is 0.76 deviations for normal noise. Values that were clipped to 0 have
/// no noise, and do not count.
double slopeNoise(const cv::Mat1f& values, const cv::Mat1f& slopes) {
    const int stride = 1 + static_cast<int>(std::sqrt(static_cast<double>(values.total()))) / 200;
    std::vector<double> sampled;
    for (int y = 0; y < values.rows; y += stride) {
        for (int x = y % stride; x < values.cols; x += stride) {
            if (values(y, x) > 0)
                sampled.push_back(slopes(y, x));
        }
    }
    return rankedValue(std::move(sampled), 0.25) / 0.76;
}

} // namespace

double EdgeMap::valueAt(cv::Point2d at) const {
    const double x = std::clamp(at.x, 0.0, values.cols - 1.0);
    const double y = std::clamp(at.y, 0.0, values.rows - 1.0);
    const auto left = static_cast<int>(x);
    const auto top = static_cast<int>(y);
    const int right = std::min(left + 1, values.cols - 1);
    const auto inRow = [&](const float* row) { return row[left] + (row[right] - row[left]) * (x - left); };
    const double upper = inRow(values[top]);
    return upper + (inRow(values[std::min(top + 1, values.rows - 1)]) - upper) * (y - top);
}

EdgeMap findEdges(const cv::Mat1f& values, Progress& progress) {
    cv::Mat1f dx = newPixels(values.size(), CV_32F);
    cv::Mat1f dy = newPixels(values.size(), CV_32F);
    cv::Mat1f slopes = newPixels(values.size(), CV_32F);
    cv::Scharr(values, dx, CV_32F, 1, 0, 1.0 / 32, 0, cv::BORDER_REPLICATE);
    cv::Scharr(values, dy, CV_32F, 0, 1, 1.0 / 32, 0, cv::BORDER_REPLICATE);
    cv::magnitude(dx, dy, slopes);
    EdgeMap map{.values = values, .pointAt = newPixels(values.size(), CV_32S), .noise = slopeNoise(values, slopes)};
    map.pointAt = -1;
    for (int y = 1; y + 1 < values.rows; ++y) {
        progress.check();
        for (int x = 1; x + 1 < values.cols; ++x) {
            const cv::Point here(x, y);
            const float slope = slopes(here);
            if (slope <= 1.2 * map.noise || slope <= 1e-3F * values(here))
                continue;
            // All pixels of an exact diagonal must look the same way, or each would leave the edge to its neighbour.
            const cv::Point across =
                std::abs(dx(here)) > 1.01F * std::abs(dy(here)) ? cv::Point(1, 0) : cv::Point(0, 1);
            const float fromBefore = slope - slopes(here - across);
            const float fromAfter = slope - slopes(here + across);
            if (fromBefore <= 0 || fromAfter < 0)
                continue;
            const float shift = (fromBefore - fromAfter) / (2 * (fromBefore + fromAfter));
            map.pointAt(here) = static_cast<int>(map.points.size());
            map.points.push_back(
                {cv::Point2f(here) + cv::Point2f(across) * shift, cv::Point2f(dx(here), dy(here)) / slope, slope});
        }
    }
    return map;
}

} // namespace gyxel::measure
