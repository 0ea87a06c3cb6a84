#include "operators/distance/metrics/conditions.h"

#include "core/base/error.h"
#include "operators/distance/metrics/cones.h"
#include "operators/distance/volume_metrics/mask_faces.h"

#include <algorithm>
#include <numeric>

namespace gyxel::distance {
namespace {

/// A multiple of one weight.
struct Term {
    int factor = 0;
    ChamferMove move;
};

Inequality inequality(Term left, const std::vector<Term>& right) {
    int common = left.factor;
    for (const Term& term : right)
        common = std::gcd(common, term.factor);
    const auto spell = [&](const Term& term) {
        return (term.factor == common ? "" : std::to_string(term.factor / common)) + letterOf(term.move);
    };
    std::string rule = spell(left) + " ≤ ";
    int sum = 0;
    for (const Term& term : right) {
        rule += (sum == 0 ? "" : " + ") + spell(term);
        sum += term.factor / common * term.move.weight;
    }
    const int value = left.factor / common * left.move.weight;
    return {rule, std::to_string(value) + (value <= sum ? " ≤ " : " > ") + std::to_string(sum), value <= sum};
}

std::string spellMove(int x, int y) {
    return "(" + std::to_string(x) + ", " + std::to_string(y) + ")";
}

/// A sequence is a distance if any n successive moves reach as far as its first n do (Das and Chatterji 1990).
std::string sequenceProblem(const std::vector<Connectivity>& sequence) {
    std::vector<int> diagonals{0};
    for (std::size_t i = 0; i < 2 * sequence.size(); ++i)
        diagonals.push_back(diagonals.back() + (sequence[i % sequence.size()] == Connectivity::Eight ? 1 : 0));
    for (int i = 1; i <= std::ssize(sequence); ++i) {
        for (int j = 1; j <= i; ++j) {
            if (diagonals[i] + diagonals[j] > diagonals[i + j])
                return "it breaks the triangle inequality: " + spellMove(i, diagonals[i]) + " and " +
                       spellMove(j, diagonals[j]) + " cost " + std::to_string(i) + " + " + std::to_string(j) +
                       ", and their sum costs more";
        }
    }
    return {};
}

} // namespace

char letterOf(const ChamferMove& move) {
    const auto [y, x] = std::minmax(move.x, move.y);
    for (const VisiblePoint& point : visiblePoints) {
        if (point.x == x && point.y == y)
            return move.y > move.x ? static_cast<char>(point.letter - 'a' + 'A') : point.letter;
    }
    throw std::logic_error("a chamfer move must be a visible point");
}

std::vector<Inequality> distanceConditions(const Metric& metric) {
    std::vector<ChamferMove> moves = metric.moves();
    const bool oblong = metric.isOblong();
    if (!oblong && !moves.empty()) {
        std::erase_if(moves, [](const ChamferMove& move) { return move.y > move.x; });
        if (metric.weight(1, 1) == 0)
            moves.push_back({1, 1, 2 * metric.weight(1, 0)});
    }
    const std::vector<Cone> cones = conesOf(moves);
    std::vector<Inequality> conditions;
    for (const auto& [from, to] : cones) {
        if (to.x > 0)
            conditions.push_back(inequality({to.x, from}, {{from.x, to}}));
        if (!oblong)
            conditions.push_back(inequality({from.x + from.y, to}, {{to.x + to.y, from}}));
        else if (from.y > 0)
            conditions.push_back(inequality({from.y, to}, {{to.y, from}}));
    }
    for (std::size_t i = 1; i < cones.size(); ++i) {
        const Cone& before = cones[i - 1];
        const Cone& after = cones[i];
        conditions.push_back(inequality({Cone{before.from, after.to}.determinant(), before.to},
                                        {{after.determinant(), before.from}, {before.determinant(), after.to}}));
    }
    return conditions;
}

std::string distanceProblem(const Metric& metric) {
    if (metric.family() == Metric::Family::Chamfer3d)
        return maskDistanceProblem(metric);
    for (const Inequality& condition : distanceConditions(metric)) {
        if (!condition.holds)
            return "it breaks " + condition.rule + " (" + condition.values + ")";
    }
    return sequenceProblem(metric.sequence());
}

void requireDistance(const Metric& metric) {
    if (metric.family() == Metric::Family::Chamfer3d)
        throw UsageError("the mask " + metric.text() + " is for volumes; give a mask such as 5-7-11");
    const std::string problem = distanceProblem(metric);
    if (problem.empty())
        return;
    throw UsageError(metric.text() + " is not a distance: " + problem +
                     (metric.family() == Metric::Family::Octagonal
                          ? "; put the fours first, as in oct-4-8"
                          : "; change a weight, or pick a mask from chamfer_search"));
}

std::string normProblem(const Metric& metric) {
    if (metric.family() == Metric::Family::Chamfer3d)
        return maskNormProblem(metric);
    if (std::string problem = distanceProblem(metric); !problem.empty())
        return problem;
    if (metric.family() == Metric::Family::Octagonal)
        return "its balls change shape as they grow";

    const std::vector<Cone> cones = conesOf(metric.moves());
    if (std::ranges::all_of(cones, [](const Cone& cone) { return cone.determinant() == 1; }))
        return {};
    // Each pixel of a cone is a pixel of its first parallelogram plus some of its two moves.
    constexpr int side = 13;
    const std::vector<int> costs = pathCosts(metric.moves(), side);
    for (int reach = 1; reach < 2 * side; ++reach) {
        for (int y = std::max(reach - side + 1, 0); y <= std::min(reach, side - 1); ++y) {
            const int x = reach - y;
            if (costs[y * side + x] != gauge(cones, x, y))
                return "it leaves out the point " + spellMove(x, y) + ", without which a cone is irregular";
        }
    }
    return {};
}

} // namespace gyxel::distance
