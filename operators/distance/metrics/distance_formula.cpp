#include "operators/distance/metrics/distance_formula.h"

#include "operators/distance/metrics/conditions.h"

#include <algorithm>
#include <cmath>

namespace gyxel::distance {
namespace {

constexpr int nearbySide = 192;

} // namespace

DistanceFormula::DistanceFormula(const Metric& metric, cv::Size2d pixel)
    : family_(metric.family()), pixel_(pixel), cones_(conesOf(metric.moves())) {
    requireDistance(metric);
    if (family_ == Metric::Family::Chamfer && !normProblem(metric).empty())
        nearby_ = pathCosts(metric.moves(), nearbySide);
    spans_.push_back(0);
    for (const Connectivity move : metric.sequence())
        spans_.push_back(spans_.back() + (move == Connectivity::Eight ? 2 : 1));
}

std::int64_t DistanceFormula::raw(int dx, int dy) const {
    const std::int64_t x = std::abs(std::int64_t{dx});
    const std::int64_t y = std::abs(std::int64_t{dy});
    if (family_ == Metric::Family::Chamfer)
        return nearby_.empty() ? gauge(cones_, x, y) : alongPaths(x, y);
    return family_ == Metric::Family::Octagonal ? alongSequence(x, y) : x * x + y * y;
}

double DistanceFormula::value(int dx, int dy) const {
    if (family_ != Metric::Family::Euclidean)
        return static_cast<double>(raw(dx, dy));
    const double rise = dy * (pixel_.height / pixel_.width);
    return static_cast<float>(std::sqrt(static_cast<double>(dx) * dx + rise * rise) * pixel_.width);
}

std::int64_t DistanceFormula::alongPaths(std::int64_t x, std::int64_t y) const {
    // All but a few moves of a long path are the two that bound its cone.
    const Cone& cone = *std::ranges::find_if(cones_, [&](const Cone& next) { return x * next.to.y >= y * next.to.x; });
    const auto surplus = [&](std::int64_t area, const ChamferMove& move) {
        const int kept = nearbySide / 2 / std::max(move.x, move.y) - 1;
        return std::max<std::int64_t>(area / cone.determinant() - kept, 0);
    };
    const std::int64_t from = surplus(x * cone.to.y - y * cone.to.x, cone.from);
    const std::int64_t to = surplus(y * cone.from.x - x * cone.from.y, cone.to);
    x -= from * cone.from.x + to * cone.to.x;
    y -= from * cone.from.y + to * cone.to.y;
    return from * cone.from.weight + to * cone.to.weight + nearby_[y * nearbySide + x];
}

std::int64_t DistanceFormula::alongSequence(std::int64_t x, std::int64_t y) const {
    const std::int64_t periods = (x + y) / spans_.back();
    const auto rest = std::ranges::lower_bound(spans_, (x + y) % spans_.back()) - spans_.begin();
    return std::max({x, y, periods * (std::ssize(spans_) - 1) + rest});
}

} // namespace gyxel::distance
