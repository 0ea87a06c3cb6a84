#include "operators/measure/fibres/course.h"

#include "operators/measure/moments.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace gyxel::measures {
namespace {

std::vector<double> lengthsAlong(std::span<const cv::Point2d> points) {
    std::vector<double> along{0};
    for (std::size_t i = 1; i < points.size(); ++i)
        along.push_back(along.back() + cv::norm(points[i] - points[i - 1]));
    return along;
}

/// `steps` + 1 points at even distances along a curve that has a length.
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

double meanCurvature(std::span<const cv::Point2d> points, double gauge) {
    constexpr int stepsPerGauge = 4;
    const double length = lengthsAlong(points).back();
    if (length == 0)
        return 0;
    const int steps = std::max(cvRound(stepsPerGauge * length / gauge), 2 * stepsPerGauge);
    const std::vector<cv::Point2d> even = evenlySpaced(points, steps);
    double turns = 0;
    for (int i = stepsPerGauge; i + stepsPerGauge <= steps; ++i) {
        const cv::Point2d in = even[i] - even[i - stepsPerGauge];
        const cv::Point2d out = even[i + stepsPerGauge] - even[i];
        turns += std::abs(std::atan2(in.cross(out), in.dot(out)));
    }
    return turns / (steps - 2 * stepsPerGauge + 1) / (stepsPerGauge * length / steps);
}

} // namespace

CourseShape shapeOfCourse(const std::vector<cv::Point2d>& points, double gauge) {
    Spread spread;
    for (std::size_t i = 1; i < points.size(); ++i) {
        const cv::Point2d step = points[i] - points[i - 1];
        const double size = cv::norm(step);
        spread += {size, points[i] - step / 2, size * step.x * step.x / 12, size * step.y * step.y / 12,
                   size * step.x * step.y / 12};
    }
    if (spread.mass == 0)
        return {};
    const double span = greatestDistance(evenlySpaced(points, std::clamp(cvRound(4 * spread.mass / gauge), 32, 256)));
    return {.length = spread.mass,
            .curl = std::max(spread.mass / span - 1, 0.0),
            .curvature = meanCurvature(std::span(points).subspan(1, points.size() - 2), gauge),
            .orientation = ellipseOf(spread).orientation};
}

} // namespace gyxel::measures
