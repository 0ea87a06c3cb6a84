#include "operators/skeleton/lines/steps.h"

namespace gyxel::skeleton {
namespace {

/// The 8-connected group of `set` that holds its first member.
Neighbours firstGroupOf(Neighbours set) {
    constexpr Neighbours westSide = 0b001001001;
    constexpr Neighbours eastSide = 0b100100100;
    Neighbours group = set & (~set + 1);
    for (Neighbours before = 0; group != before;) {
        before = group;
        const Neighbours widened = group | (group & ~eastSide) << 1 | (group & ~westSide) >> 1;
        group = (widened | widened << 3 | widened >> 3) & set;
    }
    return group;
}

/// Follows the slope of a map. Eight directions are too few: a path that drifts from the true slope meets the ridge far
/// from the ball that covers its start, and pruning would keep it as a branch. So this class also tests the longer
/// moves of the metric, and walks along the best one pixel by pixel.
class AscentTracer {
public:
    AscentTracer(BitPlane& line, const cv::Mat& map, const cv::Mat& order, const Metric& metric)
        : line_(line), map_(map), order_(order), isOwnOrder_(map.data == order.data), evaluator_(metric, {2, 2}) {
        for (int index = 0; index < 9; ++index) {
            if (index != neighbours::centre)
                perLength_[index] = perLength(neighbours::offset(index));
        }
        for (const ChamferMove& move : metric.moves())
            addLongMoves(move.x, move.y);
        if (metric.family() != Metric::Family::Squared)
            return;
        for (const VisiblePoint& point : visiblePoints) {
            addLongMoves(point.x, point.y);
            addLongMoves(point.y, point.x);
        }
    }

    /// Goes up from a pixel of the line until it meets the line again, or a maximum.
    void climb(cv::Point at) {
        cv::Point ahead;
        while (true) {
            const std::array<int, 9> window = order_.around(at);
            const Neighbours higher = higherIn(window);
            if (higher == 0 || (higher & line_.around(at)) != 0)
                return;
            int index = ahead == cv::Point() ? neighbours::centre : towards(ahead, window);
            if ((higher >> index & 1) == 0) {
                ahead = bestMove(at, isOwnOrder_ ? window : map_.around(at), higher, index);
                if (const int first = towards(ahead, window); (higher >> first & 1) != 0)
                    index = first;
                else
                    ahead = neighbours::offset(index);
            }
            at += neighbours::offset(index);
            ahead -= neighbours::offset(index);
            line_.add(at);
        }
    }

    void climbEverySide(cv::Point saddle) {
        for (Neighbours higher = higherIn(order_.around(saddle)); higher != 0;) {
            const Neighbours side = firstGroupOf(higher);
            higher &= ~side;
            if ((side & line_.around(saddle)) != 0)
                continue;
            const cv::Point next = saddle + neighbours::offset(steepest(map_.around(saddle), side).index);
            line_.add(next);
            climb(next);
        }
    }

private:
    struct LongMove {
        cv::Point move;
        double perLength;
    };
    struct Slope {
        int index = 0;
        double rise = -1;
    };

    /// A small share of the Euclidean length breaks ties on a flat facet in favour of its normal.
    double perLength(cv::Point move) const { return 1 / (0.999 * evaluator_.length(move) + 0.001 * cv::norm(move)); }

    void addLongMoves(int x, int y) {
        if (x <= 1 && y <= 1)
            return;
        for (const cv::Point move : {cv::Point(x, y), cv::Point(-x, y), cv::Point(x, -y), cv::Point(-x, -y)}) {
            for (int index = 0; index < 9; ++index) {
                const cv::Point step = neighbours::offset(index);
                if (move.dot(step) > 0.8 * cv::norm(move) * cv::norm(step))
                    longMoves_[index].push_back({move, perLength(move)});
            }
        }
    }

    Slope steepest(const std::array<int, 9>& window, Neighbours among) const {
        const double here = evaluator_.radius(window[neighbours::centre]);
        Slope best;
        for (; among != 0; among &= among - 1) {
            const int index = std::countr_zero(among);
            const double rise = (evaluator_.radius(window[index]) - here) * perLength_[index];
            best.index = rise > best.rise ? index : best.index;
            best.rise = std::max(rise, best.rise);
        }
        return best;
    }

    /// The steepest move of all; `index` is set to the steepest neighbour.
    cv::Point bestMove(cv::Point at, const std::array<int, 9>& window, Neighbours higher, int& index) const {
        const Slope slope = steepest(window, higher);
        index = slope.index;
        cv::Point best = neighbours::offset(index);
        double bestRise = slope.rise;
        // No slope of a distance map is steeper than 1.
        if (bestRise > 0.999)
            return best;
        const double here = evaluator_.radius(window[neighbours::centre]);
        for (const LongMove& longMove : longMoves_[index]) {
            const double rise = (evaluator_.radius(map_.atAny(at + longMove.move)) - here) * longMove.perLength;
            best = rise > bestRise ? longMove.move : best;
            bestRise = std::max(rise, bestRise);
        }
        return best;
    }

    /// The first step of the digital line along `move`. A tie goes to the step with the steeper rise.
    int towards(cv::Point move, const std::array<int, 9>& window) const {
        const cv::Point diagonal((move.x > 0) - (move.x < 0), (move.y > 0) - (move.y < 0));
        const int x = std::abs(move.x);
        const int y = std::abs(move.y);
        const int slanting = neighbours::indexOf(diagonal);
        const int straight = neighbours::indexOf(x > y ? cv::Point(diagonal.x, 0) : cv::Point(0, diagonal.y));
        const int excess = 2 * std::min(x, y) - std::max(x, y);
        if (excess != 0)
            return excess > 0 ? slanting : straight;
        const auto rise = [&](int index) { return (window[index] - window[neighbours::centre]) * perLength_[index]; };
        return rise(slanting) > rise(straight) ? slanting : straight;
    }

    BitPlane& line_;
    MapReader map_;
    MapReader order_;
    bool isOwnOrder_;
    MetricEvaluator evaluator_;
    std::array<double, 9> perLength_{};
    /// For each neighbour, the longer moves that point nearly the same way.
    std::array<std::vector<LongMove>, 9> longMoves_;
};

} // namespace

void addAscents(BitPlane& line, const BitPlane& looseEnds, const BitPlane& saddles, const cv::Mat& map,
                const cv::Mat& order, const Metric& metric, const Progress& progress) {
    saddles.forEach(progress, [&](cv::Point at) { line.add(at); });
    AscentTracer tracer(line, map, order, metric);
    saddles.forEach(progress, [&](cv::Point at) { tracer.climbEverySide(at); });
    looseEnds.forEach(progress, [&](cv::Point at) { tracer.climb(at); });
}

} // namespace gyxel::skeleton
