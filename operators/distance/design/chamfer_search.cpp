#include "operators/distance/design/chamfer_search.h"

#include "operators/common/columns.h"
#include "operators/distance/design/chamfer_error.h"
#include "operators/distance/metrics/conditions.h"
#include "operators/distance/volume_metrics/chamfer_mask.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace gyxel::distance {
namespace {

struct Candidate {
    Metric metric;
    ScaleRange range;
    double scale = 1;
};

Candidate scored(const Metric& metric, const MaskSearch& search) {
    const ScaleRange range = scaleRangeOf(metric, search.aspect);
    if (search.criterion == Criterion::ScaleA)
        return {metric, range, static_cast<double>(std::max(metric.weight(1, 0), metric.weights3d().front()))};
    return {metric, range,
            search.criterion == Criterion::BestScale ? range.bestScale()
                                                     : std::max(std::round(range.bestScale()), 1.0)};
}

/// A multiple of a smaller mask has that mask's errors, unless the scale must be an integer.
bool repeatsSmallerMask(const Metric& metric, Criterion criterion) {
    int common = 0;
    for (const ChamferMove& move : metric.moves())
        common = std::gcd(common, move.weight);
    for (const int weight : metric.weights3d())
        common = std::gcd(common, weight);
    return common > 1 && criterion != Criterion::IntegerScale;
}

double weightOfLength(double length, Rounding rounding) {
    return std::floor(length + (rounding == Rounding::Truncated ? 1e-9 : 0.5));
}

/// The full mask for this a, if it is a distance; in three dimensions, if it is a norm.
std::optional<Metric> usableMask(const MaskSearch& search, int a, Rounding rounding) {
    if (search.dimensions == 2) {
        const std::optional<Metric> mask = euclideanMask(search.size, a, rounding, search.aspect);
        return mask && distanceProblem(*mask).empty() ? mask : std::nullopt;
    }
    std::array<int, 6> weights{};
    std::ranges::transform(visiblePoints3d, weights.begin(), [&](const std::array<int, 3>& point) {
        const auto [x, y, z] = point;
        return x > search.size / 2 ? 0
                                   : static_cast<int>(weightOfLength(a * std::sqrt(x * x + y * y + z * z), rounding));
    });
    const Metric mask = maskOfWeights(weights);
    return normProblem(mask).empty() ? std::optional(mask) : std::nullopt;
}

Metric lightenedSolidMask(const Candidate& full) {
    Metric mask = full.metric;
    constexpr std::size_t nearPoints = 3;
    for (std::size_t point = visiblePoints3d.size(); point-- > nearPoints;) {
        std::array<int, 6> weights = mask.weights3d();
        weights[point] = 0;
        const Metric lighter = maskOfWeights(weights);
        if (normProblem(lighter).empty() && scaleRangeOf(lighter, 1).highest <= full.range.highest * (1 + 1e-12))
            mask = lighter;
    }
    return mask;
}

Metric lightenedMask(const Candidate& full, double aspect) {
    if (full.metric.family() == Metric::Family::Chamfer3d)
        return lightenedSolidMask(full);
    Metric mask = full.metric;
    for (bool removed = true; std::exchange(removed, false);) {
        for (const ChamferMove& point : std::vector(mask.moves().rbegin(), mask.moves().rend())) {
            if (std::max(point.x, point.y) == 1 || mask.weight(point.x, point.y) == 0)
                continue;
            std::vector<ChamferMove> moves = mask.moves();
            std::erase_if(moves, [&](const ChamferMove& move) {
                return move == point || (!full.metric.isOblong() && move.x == point.y && move.y == point.x);
            });
            const std::vector<Cone> cones = conesOf(moves);
            if (std::ranges::all_of(cones, [](const Cone& cone) { return cone.determinant() == 1; }) &&
                scaleRange(cones, aspect).highest <= full.range.highest * (1 + 1e-12)) {
                mask = Metric::chamfer(moves);
                removed = true;
            }
        }
    }
    return mask;
}

void rankByError(std::vector<Candidate>& candidates) {
    // Rounded, so that errors that are equal in theory tie.
    std::ranges::stable_sort(candidates, {},
                             [](const Candidate& one) { return std::round(one.range.worstError(one.scale) * 1e12); });
}

Table rankedTable(const std::vector<Candidate>& ranked) {
    const auto text = [](const Candidate& row) { return row.metric.text(); };
    const auto worst = [](const Candidate& row) { return 100 * row.range.worstError(row.scale); };
    const auto lowest = [](const Candidate& row) { return 100 * row.range.lowestError(row.scale); };
    const auto highest = [](const Candidate& row) { return 100 * row.range.highestError(row.scale); };
    const auto neighbours = [](const Candidate& row) {
        return row.metric.moves().empty() ? std::ssize(movesOf(row.metric)) : 4 * std::ssize(row.metric.moves()) - 4;
    };
    return Table({countingColumn("rank", ranked.size(), ColumnRole::None), columnOf("metric", ranked, text),
                  columnOf("scale", ranked, &Candidate::scale), columnOf("error", ranked, worst, "%"),
                  columnOf("error_min", ranked, lowest, "%"), columnOf("error_max", ranked, highest, "%"),
                  columnOf("neighbours", ranked, neighbours)});
}

} // namespace

std::optional<Metric> euclideanMask(int size, int a, Rounding rounding, double aspect) {
    std::vector<ChamferMove> moves;
    for (const VisiblePoint& point : visiblePoints) {
        if (point.x > size / 2)
            continue;
        for (const auto& [x, y] : {std::pair(point.x, point.y), std::pair(point.y, point.x)}) {
            const double length = a * std::sqrt(x * x + y * aspect * y * aspect);
            const double weight = weightOfLength(length, rounding);
            if (weight < 1 || weight > maxChamferWeight)
                return std::nullopt;
            moves.push_back({x, y, static_cast<int>(weight)});
        }
    }
    return Metric::chamfer(moves);
}

Table searchMasks(const MaskSearch& search, Progress& progress) {
    std::vector<Candidate> found;
    for (int a = 1; a <= search.largestA; ++a) {
        progress.report(static_cast<double>(a) / search.largestA);
        for (const Rounding rounding : {Rounding::Rounded, Rounding::Truncated}) {
            if (search.rounding != Rounding::Both && search.rounding != rounding)
                continue;
            const std::optional<Metric> mask = usableMask(search, a, rounding);
            if (mask && (found.empty() || found.back().metric != *mask) && !repeatsSmallerMask(*mask, search.criterion))
                found.push_back(scored(*mask, search));
        }
    }
    rankByError(found);
    std::vector<Candidate> best;
    for (auto next = found.begin(); next != found.end() && std::ssize(best) < search.count; ++next) {
        progress.check();
        Candidate kept = search.lightened ? scored(lightenedMask(*next, search.aspect), search) : *next;
        if (std::ranges::find(best, kept.metric, &Candidate::metric) == best.end())
            best.push_back(std::move(kept));
    }
    rankByError(best);
    return rankedTable(best);
}

} // namespace gyxel::distance
