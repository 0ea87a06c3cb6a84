#include "operators/distance/axis/methods.h"

#include "core/base/parallel.h"
#include "core/values/pixels.h"
#include "operators/distance/axis/axis_kernel.h"
#include "operators/distance/axis/norm_tables.h"
#include "operators/distance/maps/checks.h"
#include "operators/distance/maps/row_ring.h"

#include <opencv2/core.hpp>

namespace gyxel::distance {
namespace {

/// Whether any ball of the map, however far away, contains the ball at `centre`. Such a ball must at least reach past
/// the far side of this one. If a pixel's ball does, so do those of all pixels on a shortest path to it. So the search
/// walks outward in each cone, by its two moves, while that condition is true.
template <class T>
bool isCoveredByAnyBall(const cv::Mat_<T>& map, cv::Point centre, const NormTables& tables) {
    const int value = map(centre);
    const cv::Rect domain({}, map.size());
    bool covered = false;
    for (std::size_t i = 0; i < tables.cones().size() && !covered; ++i) {
        const ChamferMove& from = tables.cones()[i].from;
        const ChamferMove& to = tables.cones()[i].to;
        const std::int64_t side = value - tables.shortfall(i, value);
        for (const cv::Point sign : {cv::Point(1, 1), cv::Point(-1, 1), cv::Point(1, -1), cv::Point(-1, -1)}) {
            const auto continues = [&](int froms, int tos) {
                const cv::Point move(froms * from.x + tos * to.x, froms * from.y + tos * to.y);
                const cv::Point at(centre.x + sign.x * move.x, centre.y + sign.y * move.y);
                if (covered || !domain.contains(at) ||
                    map(at) < side + std::int64_t{froms} * from.weight + std::int64_t{tos} * to.weight)
                    return false;
                covered = map(at) >= tables.covering(value, move.x, move.y);
                return !covered;
            };
            for (int froms = 0; froms == 0 || continues(froms, 0); ++froms) {
                for (int tos = 1; continues(froms, tos);)
                    ++tos;
            }
        }
    }
    return covered;
}

/// The moves of a mask in sets that its symmetries map onto each other, with their tables.
template <class T>
struct LocalTests {
    std::vector<typename AxisKernel<T>::Test> tests;
    std::vector<std::vector<cv::Point>> moves;
    int reach = 0;

    LocalTests(const Metric& norm, const NormTables& tables) {
        const bool oblong = norm.isOblong();
        for (const auto& [x, y, weight] : essentialMoves(norm)) {
            reach = std::max({reach, x, y});
            if (!oblong && y > x)
                continue;
            std::vector<cv::Point>& set =
                moves.emplace_back(std::vector<cv::Point>{{x, y}, {-x, -y}, {x, -y}, {-x, y}});
            if (!oblong && y == 0)
                set = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
            else if (!oblong && y != x)
                set.insert(set.end(), {{y, x}, {-y, -x}, {y, -x}, {-y, x}});
            auto& test = tests.emplace_back();
            test.count = static_cast<int>(set.size());
            test.weight = static_cast<T>(weight);
            for (int value = 1; value < AxisKernel<T>::tabledValues; ++value)
                test.allowances[value] = static_cast<std::uint8_t>(value + weight - tables.covering(value, x, y));
        }
    }

    /// The kernel's `implied` value for an object pixel, ignoring the pixels outside the image.
    T impliedWithinFrame(const cv::Mat_<T>& map, cv::Point at) const {
        const cv::Rect domain({}, map.size());
        std::int64_t least = std::numeric_limits<T>::max();
        for (std::size_t i = 0; i < tests.size(); ++i) {
            for (const cv::Point move : moves[i]) {
                if (domain.contains(at + move))
                    least = std::min(least, std::int64_t{map(at + move)} + tests[i].weight);
            }
        }
        return static_cast<T>(least);
    }

    /// Points the tests at the rows of a ring whose middle row is under test.
    void bindTo(const RowRing<T>& ring) {
        for (std::size_t i = 0; i < tests.size(); ++i) {
            for (std::size_t j = 0; j < moves[i].size(); ++j)
                tests[i].neighbours[j] = ring.row(reach - moves[i][j].y) + moves[i][j].x;
        }
    }
};

template <class T>
cv::Mat normAxisOf(const cv::Mat_<T>& map, const Metric& norm, Border border, Progress& progress) {
    auto tables = NormTables::of(norm, AxisKernel<T>::tabledValues, progress);
    const LocalTests<T> prototype(norm, *tables);
    const int reach = prototype.reach;
    // For masks up to 5×5, it is enough to test their own moves (Hulin and Thiel 2009), if all end inside the image.
    const bool local = reach <= 2 && !norm.isOblong() && tables->settledFrom() <= AxisKernel<T>::tabledValues;
    if (!local) {
        double highest = 0;
        cv::minMaxLoc(map, nullptr, &highest);
        tables = NormTables::of(norm, std::max(static_cast<int>(highest), 1), progress);
    }
    const auto kernel = AxisKernel<T>::best();
    const int width = map.cols;
    cv::Mat_<T> axis = newPixels(map.size(), map.type());
    // Calls `visit(x)` for the pixels of a row that have a neighbour beyond an ignored border.
    const auto forEachNearBorder = [&](int y, const auto& visit) {
        if (border == Border::Background)
            return;
        const int leftEnd = y < reach || y >= map.rows - reach ? width : std::min(reach, width);
        for (int x = 0; x < leftEnd; ++x)
            visit(x);
        for (int x = std::max(width - reach, leftEnd); x < width; ++x)
            visit(x);
    };
    forEachBand(map.rows, 64, progress, [&](int begin, int end) {
        LocalTests<T> tests = prototype;
        RowRing<T> ring(2 * reach + 1, width, 0);
        const RowRing<T> scratch(1, width, 0);
        T* implied = scratch.row();
        for (int y = begin - 2 * reach; y < end; ++y) {
            progress.check();
            if (y + reach >= 0 && y + reach < map.rows)
                std::copy_n(map[y + reach], width, ring.advance());
            else
                std::fill_n(ring.advance(), width, T{0});
            if (y < begin)
                continue;
            tests.bindTo(ring);
            const T* upcoming = map[std::min(y + reach + 1, map.rows - 1)];
            T* row = axis[y];
            kernel.keepUncovered(ring.row(reach), width, tests.tests, upcoming, row, implied);
            forEachNearBorder(
                y, [&](int x) { implied[x] = map(y, x) == 0 ? T{0} : tests.impliedWithinFrame(map, {x, y}); });
            if (!std::equal(implied, implied + width, ring.row(reach)))
                refuseStaleMap();
            const auto confirm = [&](int x) {
                if (row[x] > 0 && isCoveredByAnyBall(map, {x, y}, *tables))
                    row[x] = 0;
            };
            if (local) {
                forEachNearBorder(y, confirm);
            } else {
                for (int x = 0; x < width; ++x)
                    confirm(x);
            }
        }
    });
    return axis;
}

} // namespace

cv::Mat normAxis(const cv::Mat& map, const Metric& norm, Border border, Progress& progress) {
    return map.depth() == CV_16U ? normAxisOf<std::uint16_t>(map, norm, border, progress)
                                 : normAxisOf<std::int32_t>(map, norm, border, progress);
}

} // namespace gyxel::distance
