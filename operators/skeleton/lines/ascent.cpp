#include "operators/skeleton/lines/ascent.h"

#include "operators/skeleton/lines/relief.h"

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

/// Follows the slope of a map. Eight directions are too few for that: a path that strays from the true slope meets the
/// ridge far from the ball that covers its start, and pruning would take it for a branch. So it also looks along the
/// longer moves of the metric, and walks to the best of them pixel by pixel.
class Climber {
public:
    Climber(BitPlane& line, const cv::Mat& map, const cv::Mat& order, const Metric& metric)
        : line_(line), map_(map), order_(order), isOwnOrder_(map.data == order.data), gauge_(metric, {2, 2}) {
        for (int place = 0; place < 9; ++place) {
            if (place != neighbours::centre)
                perLength_[place] = perLength(neighbours::offset(place));
        }
        for (const Step& step : metric.steps())
            addLeaps(step.x, step.y);
        if (metric.family() != Metric::Family::Squared)
            return;
        for (const VisiblePoint& point : visiblePoints) {
            addLeaps(point.x, point.y);
            addLeaps(point.y, point.x);
        }
    }

    /// Goes up from a pixel of the line until it meets the line again, or a summit.
    void climb(cv::Point at) {
        cv::Point ahead;
        while (true) {
            const std::array<int, 9> window = order_.around(at);
            const Neighbours higher = higherIn(window);
            if (higher == 0 || (higher & line_.around(at)) != 0)
                return;
            int place = ahead == cv::Point() ? neighbours::centre : towards(ahead, window);
            if ((higher >> place & 1) == 0) {
                ahead = bestMove(at, isOwnOrder_ ? window : map_.around(at), higher, place);
                if (const int first = towards(ahead, window); (higher >> first & 1) != 0)
                    place = first;
                else
                    ahead = neighbours::offset(place);
            }
            at += neighbours::offset(place);
            ahead -= neighbours::offset(place);
            line_.add(at);
        }
    }

    void climbEverySide(cv::Point saddle) {
        for (Neighbours higher = higherIn(order_.around(saddle)); higher != 0;) {
            const Neighbours side = firstGroupOf(higher);
            higher &= ~side;
            if ((side & line_.around(saddle)) != 0)
                continue;
            const cv::Point next = saddle + neighbours::offset(steepest(map_.around(saddle), side).place);
            line_.add(next);
            climb(next);
        }
    }

private:
    struct Leap {
        cv::Point move;
        double perLength;
    };
    struct Slope {
        int place = 0;
        double rise = -1;
    };

    /// A trace of the Euclidean length settles the ties of flat facets in favour of their normal.
    double perLength(cv::Point move) const { return 1 / (0.999 * gauge_.length(move) + 0.001 * cv::norm(move)); }

    void addLeaps(int x, int y) {
        if (x <= 1 && y <= 1)
            return;
        for (const cv::Point move : {cv::Point(x, y), cv::Point(-x, y), cv::Point(x, -y), cv::Point(-x, -y)}) {
            for (int place = 0; place < 9; ++place) {
                const cv::Point step = neighbours::offset(place);
                if (move.dot(step) > 0.8 * cv::norm(move) * cv::norm(step))
                    leaps_[place].push_back({move, perLength(move)});
            }
        }
    }

    Slope steepest(const std::array<int, 9>& window, Neighbours among) const {
        const double here = gauge_.radius(window[neighbours::centre]);
        Slope best;
        for (; among != 0; among &= among - 1) {
            const int place = std::countr_zero(among);
            const double rise = (gauge_.radius(window[place]) - here) * perLength_[place];
            best.place = rise > best.rise ? place : best.place;
            best.rise = std::max(rise, best.rise);
        }
        return best;
    }

    /// The steepest move of all; `place` is set to the steepest neighbour.
    cv::Point bestMove(cv::Point at, const std::array<int, 9>& window, Neighbours higher, int& place) const {
        const Slope slope = steepest(window, higher);
        place = slope.place;
        cv::Point best = neighbours::offset(place);
        double bestRise = slope.rise;
        // No slope of a distance map is steeper than 1.
        if (bestRise > 0.999)
            return best;
        const double here = gauge_.radius(window[neighbours::centre]);
        for (const Leap& leap : leaps_[place]) {
            const double rise = (gauge_.radius(map_.atAny(at + leap.move)) - here) * leap.perLength;
            best = rise > bestRise ? leap.move : best;
            bestRise = std::max(rise, bestRise);
        }
        return best;
    }

    /// The first step of the digital line along `move`; of two that are as good, the one with the steeper rise.
    int towards(cv::Point move, const std::array<int, 9>& window) const {
        const cv::Point diagonal((move.x > 0) - (move.x < 0), (move.y > 0) - (move.y < 0));
        const int x = std::abs(move.x);
        const int y = std::abs(move.y);
        const int slanting = neighbours::placeOf(diagonal);
        const int straight = neighbours::placeOf(x > y ? cv::Point(diagonal.x, 0) : cv::Point(0, diagonal.y));
        const int excess = 2 * std::min(x, y) - std::max(x, y);
        if (excess != 0)
            return excess > 0 ? slanting : straight;
        const auto rise = [&](int place) { return (window[place] - window[neighbours::centre]) * perLength_[place]; };
        return rise(slanting) > rise(straight) ? slanting : straight;
    }

    BitPlane& line_;
    Relief map_;
    Relief order_;
    bool isOwnOrder_;
    Gauge gauge_;
    std::array<double, 9> perLength_{};
    /// For each neighbour, the longer moves that point nearly the same way.
    std::array<std::vector<Leap>, 9> leaps_;
};

} // namespace

void addAscents(BitPlane& line, const BitPlane& looseEnds, const BitPlane& saddles, const cv::Mat& map,
                const cv::Mat& order, const Metric& metric, const Progress& progress) {
    saddles.forEach(progress, [&](cv::Point at) { line.add(at); });
    Climber climber(line, map, order, metric);
    saddles.forEach(progress, [&](cv::Point at) { climber.climbEverySide(at); });
    looseEnds.forEach(progress, [&](cv::Point at) { climber.climb(at); });
}

} // namespace gyxel::skeleton
