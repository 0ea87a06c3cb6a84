#include "operators/distance/axis_tables/look_up_tables.h"

#include "core/base/error.h"
#include "operators/distance/axis/medial_axis.h"
#include "operators/distance/maps/distance_map.h"
#include "operators/distance/metrics/ball.h"
#include "operators/distance/metrics/conditions.h"
#include "operators/distance/metrics/distance_formula.h"

#include <opencv2/core.hpp>

#include <algorithm>

namespace gyxel::distance {
namespace {

[[noreturn]] void refuseTableSize() {
    throw Error("tables of this size would take too long to list; give a smaller radius in pixels (medial_axis itself "
                "has no such limit)");
}

struct TestVector {
    cv::Point move;
    int neededFrom = 0;
    /// Indexed by the rank of a value among the possible values.
    std::vector<int> covering;
};

/// A quadrant of the distances to the origin, wide enough to add any move of a ball to any of its pixels.
class Quadrant {
public:
    Quadrant(const Metric& metric, int highest) : reach_(ballReach(metric, highest + 1)) {
        const DistanceFormula ruler(metric);
        costs_.create(2 * reach_.y + 10, 2 * reach_.x + 10);
        for (int y = 0; y < costs_.rows; ++y) {
            for (int x = 0; x < costs_.cols; ++x)
                costs_(y, x) = cv::saturate_cast<int>(ruler.raw(x, y));
        }
        possible_.assign(costs_.begin(), costs_.end());
        std::ranges::sort(possible_);
        possible_.erase(std::ranges::unique(possible_).begin(), possible_.end());
        for (int value = 0, rank = 0; value <= highest; ++value) {
            rank += possible_[rank + 1] == value ? 1 : 0;
            ranks_.push_back(rank);
        }
    }

    int cost(cv::Point move) const { return costs_(move); }
    /// The index of `value` among the possible values. Rank 0 is the empty ball.
    int rank(int value) const { return ranks_[value]; }
    int lastRank() const { return ranks_.back(); }
    int valueOf(int rank) const { return possible_[rank]; }
    int possibleFrom(int value) const { return *std::ranges::lower_bound(possible_, value); }

    /// The open ball of `value`, with background beyond it.
    cv::Mat ball(int value, cv::Point reach) const { return costs_(cv::Rect({}, reach + cv::Point(3, 3))) < value; }

    std::vector<int> covering(cv::Point move) const {
        std::vector<int> table(lastRank() + 1);
        for (int y = 0; y <= reach_.y; ++y) {
            for (int x = 0; costs_(y, x) < valueOf(lastRank()); ++x) {
                int& entry = table[rank(costs_(y, x)) + 1];
                entry = std::max(entry, costs_(y + move.y, x + move.x) + 1);
            }
        }
        for (std::size_t i = 1; i < table.size(); ++i)
            table[i] = std::max(table[i], table[i - 1]);
        return table;
    }

private:
    cv::Point reach_;
    cv::Mat1i costs_;
    std::vector<int> possible_;
    std::vector<int> ranks_;
};

/// Adds the offset of each pixel of a ball, other than its centre, that the vectors so far leave in the axis.
void addMissingVectors(const cv::Mat1i& ballMap, bool oblong, const Quadrant& quadrant,
                       std::vector<TestVector>& vectors) {
    std::size_t lastUseful = 0;
    for (int y = 0; y < ballMap.rows; ++y) {
        for (int x = std::max(oblong ? 0 : y, y == 0 ? 1 : 0); x < ballMap.cols && ballMap(y, x) > 0; ++x) {
            const int rank = quadrant.rank(ballMap(y, x));
            const auto covers = [&](const TestVector& test) {
                return x >= test.move.x && y >= test.move.y &&
                       ballMap(y - test.move.y, x - test.move.x) >= test.covering[rank];
            };
            if (covers(vectors[lastUseful]))
                continue;
            lastUseful = std::ranges::find_if(vectors, covers) - vectors.begin();
            if (lastUseful == vectors.size())
                vectors.push_back(
                    {{x, y}, quadrant.valueOf(quadrant.rank(ballMap(0, 0)) - 1), quadrant.covering({x, y})});
        }
    }
}

std::string nameOf(cv::Point move, const Metric& metric) {
    if (metric.weight(move.x, move.y) > 0 || std::max(move.x, move.y) == 1)
        return {letterOf({move.x, move.y, 0})};
    return "v" + std::to_string(move.x) + "_" + std::to_string(move.y);
}

LookUpTables tabulate(const std::vector<TestVector>& vectors, const Quadrant& quadrant, const Metric& metric,
                      Entries entries) {
    Column::Integers values;
    for (int rank = 1; rank <= quadrant.lastRank(); ++rank)
        values.push_back(quadrant.valueOf(rank));
    std::vector<Column> tables{{"value", values}};
    Table list;
    for (const auto& [move, neededFrom, covering] : vectors) {
        Column::Integers cells(covering.begin() + 1, covering.end());
        if (entries == Entries::Possible)
            std::ranges::transform(covering.begin() + 1, covering.end(), cells.begin(),
                                   [&](int least) { return quadrant.possibleFrom(least); });
        tables.push_back({nameOf(move, metric), cells});
        list.append(Table({{"name", Column::Texts{nameOf(move, metric)}},
                           {"x", Column::Integers{move.x}, ColumnRole::None, "px"},
                           {"y", Column::Integers{move.y}, ColumnRole::None, "px"},
                           {"weight", Column::Integers{quadrant.cost(move)}},
                           {"needed_from", Column::Integers{neededFrom}}}));
    }
    return {Table(std::move(tables)), list};
}

} // namespace

LookUpTables lookUpTables(const Metric& metric, std::int64_t highest, Entries entries, Progress& progress) {
    requireExactAxis(metric);
    const cv::Point reach = ballReach(metric, highest + 1);
    const double area = (reach.x + 1.0) * (reach.y + 1.0);
    if (highest > 1 << 24 || area > 1.1e6)
        refuseTableSize();
    const Quadrant quadrant(metric, static_cast<int>(highest));
    if (area * quadrant.lastRank() >
        (metric.moves().empty() ? 4e9 : 8e10 / (static_cast<double>(metric.moves().size()) / 4 + 3.5)))
        refuseTableSize();

    const bool oblong = metric.isOblong();
    std::vector<TestVector> vectors;
    for (const ChamferMove& move :
         metric.moves().empty() ? std::vector<ChamferMove>{{1, 0, 1}, {1, 1, 2}} : metric.moves()) {
        if (oblong || move.y <= move.x)
            vectors.push_back({{move.x, move.y}, 0, quadrant.covering({move.x, move.y})});
    }
    const Metric exact = metric.moves().empty() ? Metric::parse("squared") : metric;
    for (int rank = 1; rank <= quadrant.lastRank(); ++rank) {
        const double done = static_cast<double>(rank) / quadrant.lastRank();
        Progress part(progress, done * done, done * done);
        const int value = quadrant.valueOf(rank);
        // The ball is symmetric about both axes, so one quadrant is enough.
        const cv::Mat1i map = distanceMap(quadrant.ball(value, ballReach(metric, value)), exact, Border::Ignore, part);
        addMissingVectors(map, oblong, quadrant, vectors);
    }
    return tabulate(vectors, quadrant, metric, entries);
}

} // namespace gyxel::distance
