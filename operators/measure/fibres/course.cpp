#include "operators/measure/fibres/course.h"

#include "operators/measure/moments.h"

#include <algorithm>
#include <cmath>

namespace gyxel::measures {
namespace {

/// `steps` + 1 points at even distances along the curve, whose lengths up to each point are `along`.
std::vector<cv::Point2d> evenlySpaced(const std::vector<cv::Point2d>& points, const std::vector<double>& along,
                                      int steps) {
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

} // namespace

CourseShape shapeOfCourse(const std::vector<cv::Point2d>& points, double gauge) {
    std::vector<double> along{0};
    Spread spread;
    for (std::size_t i = 1; i < points.size(); ++i) {
        const cv::Point2d step = points[i] - points[i - 1];
        const double size = cv::norm(step);
        along.push_back(along.back() + size);
        spread += {size, points[i] - step / 2, size * step.x * step.x / 12, size * step.y * step.y / 12,
                   size * step.x * step.y / 12};
    }
    const double length = along.back();
    if (length == 0)
        return {};

    constexpr int stepsPerGauge = 4;
    const int steps = std::max(cvRound(stepsPerGauge * length / gauge), 2 * stepsPerGauge);
    const std::vector<cv::Point2d> even = evenlySpaced(points, along, steps);
    double turns = 0;
    for (int i = stepsPerGauge; i + stepsPerGauge <= steps; ++i) {
        const cv::Point2d in = even[i] - even[i - stepsPerGauge];
        const cv::Point2d out = even[i + stepsPerGauge] - even[i];
        turns += std::abs(std::atan2(in.cross(out), in.dot(out)));
    }
    const double meanTurn = turns / (steps - 2 * stepsPerGauge + 1);
    const double span = greatestDistance(evenlySpaced(points, along, std::clamp(steps, 32, 256)));
    return {length, std::max(length / span - 1, 0.0), meanTurn / (stepsPerGauge * length / steps),
            ellipseOf(spread).orientation};
}

} // namespace gyxel::measures
