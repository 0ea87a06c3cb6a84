#include "operators/distance/design/chamfer_error.h"

#include "operators/distance/metrics/conditions.h"
#include "operators/distance/volume_metrics/chamfer_mask.h"
#include "operators/distance/volume_metrics/mask_faces.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gyxel::distance {

double ScaleRange::worstError(double scale) const {
    return std::max(-lowestError(scale), highestError(scale));
}

std::vector<Cone> limitCones(const Metric& metric) {
    if (metric.family() != Metric::Family::Octagonal)
        return conesOf(metric.moves());
    const auto moves = static_cast<int>(metric.sequence().size());
    const auto diagonals = static_cast<int>(std::ranges::count(metric.sequence(), Connectivity::Eight));
    return conesOf({{1, 0, 1}, {moves, diagonals, moves}, {diagonals, moves, moves}, {0, 1, 1}});
}

ScaleRange scaleRange(const std::vector<Cone>& cones, double aspect) {
    std::vector<double> extremes;
    for (const Cone& cone : cones) {
        for (const ChamferMove& move : {cone.from, cone.to})
            extremes.push_back(move.weight / std::hypot(move.x, move.y * aspect));
        // The scale peaks along the normal of the ball's side, if that lies within the cone.
        const double dx = cone.dx();
        const double dy = cone.dy() / aspect;
        if (cone.from.x * dy >= cone.from.y * aspect * dx && cone.to.x * dy <= cone.to.y * aspect * dx)
            extremes.push_back(std::hypot(dx, dy) / cone.determinant());
    }
    return extremes.empty() ? ScaleRange{} : ScaleRange{std::ranges::min(extremes), std::ranges::max(extremes)};
}

ScaleRange scaleRangeOf(const Metric& metric, double aspect) {
    if (metric.family() != Metric::Family::Chamfer3d)
        return scaleRange(limitCones(metric), aspect);
    // The scale is lowest at a corner of the ball, and highest along the normal of a face.
    ScaleRange range{maxChamferWeight, 0};
    for (const auto& [step, weight] : generatorsOf(metric))
        range.lowest = std::min(range.lowest, weight / std::sqrt(step.ddot(step)));
    for (const auto& [gradient, divisor] : facesOf(metric))
        range.highest = std::max(range.highest, std::sqrt(gradient.ddot(gradient)) / divisor);
    return range;
}

double scaleAt(const std::vector<Cone>& cones, double aspect, double degrees) {
    const double angle = degrees * std::numbers::pi / 180;
    for (const Cone& cone : cones) {
        if (degrees <= angleOf(cone.to, aspect) || &cone == &cones.back())
            return (cone.dx() * std::cos(angle) + cone.dy() * std::sin(angle) / aspect) / cone.determinant();
    }
    return 1;
}

double angleOf(const ChamferMove& move, double aspect) {
    return std::atan2(move.y * aspect, move.x) * 180 / std::numbers::pi;
}

double aspectOf(const Metric& metric) {
    return metric.moves().empty() ? 1 : static_cast<double>(metric.weight(0, 1)) / metric.weight(1, 0);
}

Table errorReport(const Metric& metric, double aspect) {
    const bool isDistance = distanceProblem(metric).empty();
    const std::string problem = normProblem(metric);
    const ScaleRange range = metric.family() == Metric::Family::Squared
                                 ? ScaleRange{std::min(1.0, 1 / aspect), std::max(1.0, 1 / aspect)}
                                 : scaleRangeOf(metric, aspect);
    const double a = std::max({metric.weight(1, 0), metric.weights3d().front(), 1});
    const auto figure = [&](double value) { return Column::Reals{isDistance ? value : std::nan("")}; };
    return Table({{"metric", Column::Texts{metric.text()}},
                  {"is_distance", Column::Integers{isDistance ? 1 : 0}},
                  {"is_norm", Column::Integers{problem.empty() ? 1 : 0}},
                  {"error_min", figure(100 * range.lowestError(a)), ColumnRole::None, "%"},
                  {"error_max", figure(100 * range.highestError(a)), ColumnRole::None, "%"},
                  {"best_scale", figure(range.bestScale())},
                  {"best_error", figure(100 * range.worstError(range.bestScale())), ColumnRole::None, "%"},
                  {"problem", Column::Texts{problem}}});
}

} // namespace gyxel::distance
