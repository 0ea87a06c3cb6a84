#include "operators/skeleton/lines/steps.h"

#include <algorithm>

namespace gyxel::skeleton {
namespace {

/// How far a branch may protrude from a ball and still be cut.
class Tolerance {
public:
    Tolerance(const Metric& metric, const MetricEvaluator& evaluator, double tolerance) {
        double shortest = 1;
        double longest = 1;
        for (int y = 1; y <= 12 && !metric.isOblong(); ++y) {
            const double ratio = evaluator.length({12, y}) / std::hypot(12, y);
            shortest = std::min(shortest, ratio);
            longest = std::max(longest, ratio);
        }
        // A chamfer length may fall short of the true one; that must not add more than a pixel to a large tolerance.
        base_ = std::min(tolerance, (tolerance + 1) * shortest) + 1e-9;
        gap_ = longest / shortest - 1;
        largestCap_ = 13 * shortest;
        share_ = std::min(tolerance / 2, 1.0);
    }

    /// A polygonal ball leaves a gap in a round cap, which is not a branch. So the part of that gap above half a pixel
    /// is added, up to the gap in a rod 25 pixels wide: nothing under 5-7-11, one pixel under 3-4, five under d4.
    double at(double radius) const {
        return base_ + share_ * std::max(gap_ * std::min(radius, largestCap_) - 0.5, 0.0);
    }

private:
    double base_;
    double gap_;
    double largestCap_;
    double share_;
};

class Pruner {
public:
    Pruner(BitPlane& line, const MapReader& values, const Metric& metric, double tolerance)
        : line_(line), uncut_(line), values_(values), evaluator_(metric, line.size()),
          tolerance_(metric, evaluator_, tolerance), isFork_(line.size()), firstForkOfRow_(line.size().height + 1) {}

    void run(const Progress& progress) {
        std::vector<cv::Point> ends;
        line_.forEach(progress, [&](cv::Point at) {
            const int degree = line_.patternAt(at).degree;
            if (degree == 1)
                ends.push_back(at);
            if (degree > 2) {
                isFork_.add(at);
                forks_.push_back({.x = at.x});
                ++firstForkOfRow_[at.y + 1];
            }
        });
        for (std::size_t y = 1; y < firstForkOfRow_.size(); ++y)
            firstForkOfRow_[y] += firstForkOfRow_[y - 1];

        // Sections that lead downhill are pruned last, so that a tree shrinks towards its largest ball.
        for (const cv::Point end : ends)
            pruneFrom(end, false, progress);
        while (!waiting_.empty()) {
            std::ranges::pop_heap(waiting_, isLater);
            const cv::Point end = waiting_.back().centre;
            waiting_.pop_back();
            pruneFrom(end, true, progress);
        }
        for (const cv::Point end : keptEnds_) {
            progress.check();
            if (isEnd(end))
                trimToShoulder(end);
        }
    }

private:
    static constexpr int none = -1;

    /// Which forks stop a walk.
    enum class Forks { Original, Remaining };

    struct Ball {
        cv::Point centre;
        double radius = 0;
    };
    struct CutBall {
        Ball ball;
        int next = none;
    };
    /// A linked list of the balls that were cut off behind a pixel, and a bound on how far they protrude from its ball.
    struct PrunedBalls {
        int first = none;
        int last = none;
        double protrusion = 0;
    };
    struct Fork {
        int x = 0;
        PrunedBalls pruned;
    };

    static bool isLater(const Ball& a, const Ball& b) {
        return std::tie(a.radius, a.centre.y, a.centre.x) > std::tie(b.radius, b.centre.y, b.centre.x);
    }

    Ball ballAt(cv::Point at) const { return {at, evaluator_.radius(values_.at(at))}; }

    /// Thiel's degree of overlap: how far `inner` protrudes from `outer`.
    double protrusion(const Ball& inner, const Ball& outer) const {
        return inner.radius - outer.radius + evaluator_.length(inner.centre - outer.centre);
    }

    bool protrudes(const Ball& inner, const Ball& outer) const {
        return protrusion(inner, outer) > tolerance_.at(outer.radius);
    }

    PrunedBalls& prunedAt(cv::Point fork) {
        return std::ranges::lower_bound(forks_.begin() + firstForkOfRow_[fork.y],
                                        forks_.begin() + firstForkOfRow_[fork.y + 1], fork.x, {}, &Fork::x)
            ->pruned;
    }

    bool isEnd(cv::Point at) const { return line_.has(at) && line_.patternAt(at).degree == 1; }

    /// Fills `path` from `at` up to the next fork or end. False if the first ball protrudes too far before that.
    bool walk(std::vector<Ball>& path, cv::Point at, Neighbours onward, Forks forks) const {
        path.assign(1, ballAt(at));
        while (true) {
            const int index = std::countr_zero(onward);
            at += neighbours::offset(index);
            path.push_back(ballAt(at));
            if (protrudes(path.front(), path.back()))
                return false;
            onward = line_.patternAt(at).links & ~neighbours::backFrom(index);
            if (!std::has_single_bit(onward) || (forks == Forks::Original && isFork_.has(at)))
                return true;
        }
    }

    /// How far the balls of `path_` before `stop` protrude from the ball there.
    double protrusionUpTo(std::size_t stop) const {
        double most = 0;
        for (std::size_t i = 0; i < stop; ++i)
            most = std::max(most, protrusion(path_[i], path_[stop]));
        return most;
    }

    /// How far the balls that were cut off behind `root` protrude from `outer`. If the bound from the triangle
    /// inequality is within the tolerance, it is returned instead, which avoids most visits of the list.
    double protrusionBehind(const Ball& root, const Ball& outer) {
        if (!isFork_.has(root.centre))
            return 0;
        const PrunedBalls& pruned = prunedAt(root.centre);
        const double allowed = tolerance_.at(outer.radius);
        const double bound = pruned.protrusion + protrusion(root, outer);
        if (bound <= allowed)
            return bound;
        double most = 0;
        for (int i = pruned.first; i != none && most <= allowed; i = cut_[i].next)
            most = std::max(most, protrusion(cut_[i].ball, outer));
        return most;
    }

    /// Restores the shortest path from `root` to a ball that was cut off behind it and protrudes from `outer`. A second
    /// pruning, which cannot know what was cut, then keeps the branch too. Returns the new end.
    cv::Point regrow(cv::Point root, const Ball& outer) {
        std::vector<std::pair<cv::Point, std::size_t>> tree{{root, 0}};
        for (std::size_t i = 0; i < tree.size(); ++i) {
            const auto [at, parent] = tree[i];
            if (protrudes(ballAt(at), outer)) {
                for (std::size_t way = i; way != 0; way = tree[way].second) {
                    line_.add(tree[way].first);
                    isFork_.remove(tree[way].first); // Its pruned balls now belong to the root.
                }
                return at;
            }
            for (Neighbours links = uncut_.patternAt(at).links & ~line_.around(at); links != 0; links &= links - 1) {
                const cv::Point next = at + neighbours::offset(std::countr_zero(links));
                if (next != tree[parent].first)
                    tree.emplace_back(next, i);
            }
        }
        return root;
    }

    void append(PrunedBalls& pruned, int first, int last) {
        if (first == none)
            return;
        (pruned.first == none ? pruned.first : cut_[pruned.last].next) = first;
        pruned.last = last;
    }

    void cutPath(double depth) {
        const PrunedBalls behind = isFork_.has(path_.front().centre) ? prunedAt(path_.front().centre) : PrunedBalls();
        PrunedBalls& pruned = prunedAt(path_.back().centre);
        append(pruned, behind.first, behind.last);
        pruned.protrusion = std::max(pruned.protrusion, depth);
        for (std::size_t i = 0; i + 1 < path_.size(); ++i) {
            line_.remove(path_[i].centre);
            // A ball within the next needs no record of its own.
            if (protrusion(path_[i], path_[i + 1]) > 1e-9 && protrusion(path_[i], path_.back()) > 1e-9) {
                cut_.push_back({path_[i]});
                const int index = static_cast<int>(cut_.size()) - 1;
                append(pruned, index, index);
            }
        }
    }

    /// Shortens an end to its shoulder, where the slope of the radius falls below one half. Without this, a round cap
    /// with one flaw would keep a spur, although a cap with two flaws loses both.
    void trimToShoulder(cv::Point end) {
        walk(path_, end, line_.patternAt(end).links, Forks::Remaining);
        std::size_t shoulder = 0;
        double best = 1e-9;
        for (std::size_t i = 1; i < path_.size(); ++i) {
            const double lead =
                path_[i].radius - path_.front().radius - evaluator_.length(path_[i].centre - path_.front().centre) / 2;
            if (lead > best) {
                best = lead;
                shoulder = i;
            }
        }
        const Ball& outer = path_[shoulder];
        const double allowed = tolerance_.at(outer.radius);
        if (shoulder == 0 || protrusion(path_.front(), outer) > allowed / 2 || protrusionUpTo(shoulder) > allowed ||
            !staysFrom(shoulder))
            return;
        for (std::size_t i = 0; i < shoulder; ++i) {
            if (protrusionBehind(path_[i], outer) > allowed) {
                regrow(path_[i].centre, outer);
                shoulder = i;
            }
        }
        for (std::size_t i = 0; i < shoulder; ++i)
            line_.remove(path_[i].centre);
    }

    /// Whether what is left of the branch of `path_` would be kept, if it ended at `tip`.
    bool staysFrom(std::size_t tip) {
        const cv::Point at = path_[tip].centre;
        const Neighbours onward = line_.patternAt(at).links & ~(1U << neighbours::indexOf(path_[tip - 1].centre - at));
        if (!std::has_single_bit(onward))
            return onward == 0;
        return !walk(beyond_, at, onward, Forks::Remaining) || isEnd(beyond_.back().centre);
    }

    /// Cuts from `end` inwards, through each fork that has lost all its other branches.
    void pruneFrom(cv::Point end, bool mayDescend, const Progress& progress) {
        for (; isEnd(end); end = path_.back().centre, mayDescend = false) {
            progress.check();
            const bool reachesFork =
                walk(path_, end, line_.patternAt(end).links, Forks::Original) && isFork_.has(path_.back().centre);
            if (reachesFork && !mayDescend && path_.back().radius < path_.front().radius) {
                waiting_.push_back(path_.front());
                std::ranges::push_heap(waiting_, isLater);
                return;
            }
            const double allowed = tolerance_.at(path_.back().radius);
            const double own = reachesFork ? protrusionUpTo(path_.size() - 1) : 0;
            if (!reachesFork || own > allowed) {
                keptEnds_.push_back(end);
                return;
            }
            const double behind = protrusionBehind(path_.front(), path_.back());
            if (behind > allowed) {
                keptEnds_.push_back(regrow(end, path_.back()));
                return;
            }
            cutPath(std::max(own, behind));
        }
    }

    BitPlane& line_;
    BitPlane uncut_;
    const MapReader& values_;
    MetricEvaluator evaluator_;
    Tolerance tolerance_;
    /// The branch points before any cut. They still stop a walk after their other branches are gone, so that the result
    /// does not depend on the order in which the branches of one fork are cut.
    BitPlane isFork_;
    std::vector<Fork> forks_;
    std::vector<int> firstForkOfRow_;
    std::vector<CutBall> cut_;
    std::vector<Ball> path_;
    std::vector<Ball> beyond_;
    std::vector<Ball> waiting_;
    std::vector<cv::Point> keptEnds_;
};

} // namespace

void pruneBranches(BitPlane& line, const MapReader& values, const Metric& metric, double tolerance,
                   const Progress& progress) {
    Pruner(line, values, metric, tolerance).run(progress);
}

} // namespace gyxel::skeleton
