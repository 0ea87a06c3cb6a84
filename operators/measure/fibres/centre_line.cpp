#include "operators/measure/fibres/centre_line.h"

#include "operators/measure/shapes/moments.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace gyxel::measure {
namespace {

std::vector<double> lengthsAlong(std::span<const cv::Point2d> points) {
    std::vector<double> along{0};
    for (std::size_t i = 1; i < points.size(); ++i)
        along.push_back(along.back() + cv::norm(points[i] - points[i - 1]));
    return along;
}

/// Resamples a curve of non-zero length at `steps` + 1 evenly spaced points.
std::vector<cv::Point2d> evenlySpaced(std::span<const cv::Point2d> points, int steps) {
    const std::vector<double> along = lengthsAlong(points);
    std::vector<cv::Point2d> even{points.front()};
    std::size_t next = 1;
    for (int step = 1; step < steps; ++step) {
        const double wanted = along.back() * step / steps;
        while (along[next] < wanted)
            ++next;
        const double back = (along[next] - wanted) / (along[next] - along[next - 1]);
        even.push_back(points[next] + (points[next - 1] - points[next]) * back);
    }
    even.push_back(points.back());
    return even;
}

double greatestDistance(const std::vector<cv::Point2d>& points) {
    double squared = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j)
            squared = std::max(squared, (points[i] - points[j]).dot(points[i] - points[j]));
    }
    return std::sqrt(squared);
}

double meanCurvature(std::span<const cv::Point2d> points, double scale) {
    constexpr int stepsPerScale = 4;
    const double length = lengthsAlong(points).back();
    if (length == 0)
        return 0;
    const int steps = std::max(cvRound(stepsPerScale * length / scale), 2 * stepsPerScale);
    const std::vector<cv::Point2d> even = evenlySpaced(points, steps);
    double turns = 0;
    for (int i = stepsPerScale; i + stepsPerScale <= steps; ++i) {
        const cv::Point2d in = even[i] - even[i - stepsPerScale];
        const cv::Point2d out = even[i + stepsPerScale] - even[i];
        turns += std::abs(std::atan2(in.cross(out), in.dot(out)));
    }
    return turns / (steps - 2 * stepsPerScale + 1) / (stepsPerScale * length / steps);
}

} // namespace

LineShape shapeOfLine(const std::vector<cv::Point2d>& points, double scale) {
    SecondMoments moments;
    for (std::size_t i = 1; i < points.size(); ++i) {
        const cv::Point2d step = points[i] - points[i - 1];
        const double size = cv::norm(step);
        moments += {size, points[i] - step / 2, size * step.x * step.x / 12, size * step.y * step.y / 12,
                    size * step.x * step.y / 12};
    }
    if (moments.mass == 0)
        return {};
    const double span = greatestDistance(evenlySpaced(points, std::clamp(cvRound(4 * moments.mass / scale), 32, 256)));
    return {.length = moments.mass,
            .curl = std::max(moments.mass / span - 1, 0.0),
            .curvature = meanCurvature(std::span(points).subspan(1, points.size() - 2), scale),
            .orientation = ellipseOf(moments).orientation};
}

} // namespace gyxel::measure
