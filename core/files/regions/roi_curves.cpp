#include "core/files/regions/roi_curves.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace gyxel::roi {
namespace {

bool isFlat(const RegionPath& controls) {
    const cv::Point2d chord = controls.back() - controls.front();
    return std::ranges::all_of(controls, [&](const cv::Point2d& control) {
        const cv::Point2d offset = control - controls.front();
        const double along = std::clamp(offset.dot(chord) / std::max(chord.dot(chord), 1e-30), 0.0, 1.0);
        return cv::norm(offset - chord * along) < 0.01;
    });
}

/// De Casteljau's halving.
void addHalves(RegionPath& path, RegionPath controls, int halvingsLeft) {
    if (halvingsLeft == 0 || isFlat(controls))
        return path.push_back(controls.back());
    RegionPath firstHalf{controls.front()};
    for (std::size_t count = controls.size() - 1; count > 0; --count) {
        for (std::size_t i = 0; i < count; ++i)
            controls[i] = (controls[i] + controls[i + 1]) / 2;
        firstHalf.push_back(controls.front());
    }
    addHalves(path, std::move(firstHalf), halvingsLeft - 1);
    addHalves(path, std::move(controls), halvingsLeft - 1);
}

/// The second derivatives of the natural spline that passes each knot at its time.
RegionPath secondDerivatives(const RegionPath& knots, const std::vector<double>& times) {
    RegionPath bends(knots.size());
    std::vector<double> factors(knots.size());
    for (std::size_t i = 1; i + 1 < knots.size(); ++i) {
        const double before = times[i] - times[i - 1];
        const double after = times[i + 1] - times[i];
        const double pivot = 2 * (before + after) - before * factors[i - 1];
        const cv::Point2d turn = (knots[i + 1] - knots[i]) / after - (knots[i] - knots[i - 1]) / before;
        factors[i] = after / pivot;
        bends[i] = (6 * turn - before * bends[i - 1]) / pivot;
    }
    for (std::size_t i = knots.size() - 2; i > 0; --i)
        bends[i] -= factors[i] * bends[i + 1];
    return bends;
}

} // namespace

void addBezier(RegionPath& path, RegionPath controls) {
    controls.insert(controls.begin(), path.back());
    addHalves(path, std::move(controls), 10);
}

RegionPath roundedRectangle(const cv::Rect2d& box, double cornerDiameter) {
    // How far the control points of a quarter circle lie from the corner, in radii.
    constexpr double handle = 1 - 4 * (std::numbers::sqrt2 - 1) / 3;
    const cv::Point2d across(std::min(cornerDiameter, box.width) / 2, 0);
    const cv::Point2d down(0, std::min(cornerDiameter, box.height) / 2);
    const std::array<std::array<cv::Point2d, 3>, 4> corners{{{box.tl(), down, across},
                                                             {cv::Point2d(box.br().x, box.y), -across, down},
                                                             {box.br(), -down, -across},
                                                             {cv::Point2d(box.x, box.br().y), across, -down}}};
    RegionPath ring;
    for (const auto& [corner, back, on] : corners) {
        ring.push_back(corner + back);
        addBezier(ring, {corner + back * handle, corner + on * handle, corner + on});
    }
    return ring;
}

RegionPath splineThrough(const RegionPath& knots, bool isClosed) {
    if (knots.size() < 3)
        return knots;
    // A closed spline is the middle of an open one that starts early and ends late.
    const std::size_t first = isClosed ? std::min<std::size_t>(7, knots.size()) : 0;
    const std::size_t last = first + knots.size() - (isClosed ? 0 : 1);
    RegionPath all;
    std::vector<double> times;
    double length = 0;
    for (std::size_t i = 0; i <= last + first; ++i) {
        all.push_back(knots[(i + knots.size() - first) % knots.size()]);
        const double step = i == 0 ? 0 : cv::norm(all[i] - all[i - 1]);
        times.push_back(i == 0 ? 0 : times.back() + std::max(std::sqrt(step), 0.001));
        length += i > first && i <= last ? step : 0;
    }
    const RegionPath bends = secondDerivatives(all, times);
    const auto count = static_cast<int>(std::clamp(length / 2, 100.0, 100000.0));
    RegionPath curve;
    std::size_t i = first;
    for (int sample = 0; sample < count; ++sample) {
        const double time = std::lerp(times[first], times[last], sample / (count - 1.0));
        while (i + 1 < last && times[i + 1] < time)
            ++i;
        const double span = times[i + 1] - times[i];
        const double b = (time - times[i]) / span;
        const double a = 1 - b;
        curve.push_back(a * all[i] + b * all[i + 1] +
                        ((a * a * a - a) * bends[i] + (b * b * b - b) * bends[i + 1]) * span * span / 6);
    }
    return curve;
}

} // namespace gyxel::roi
