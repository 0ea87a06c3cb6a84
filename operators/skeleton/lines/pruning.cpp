#include "operators/skeleton/lines/pruning.h"

#include <algorithm>

namespace gyxel::skeleton {
namespace {

/// How far a branch may jut out of a ball and still be cut.
class Leeway {
public:
    Leeway(const Metric& metric, const Gauge& gauge, double tolerance) {
        double shortest = 1;
        double longest = 1;
        for (int y = 1; y <= 12 && !metric.isOblong(); ++y) {
            const double ratio = gauge.length({12, y}) / std::hypot(12, y);
            shortest = std::min(shortest, ratio);
            longest = std::max(longest, ratio);
        }
        // A chamfer length may fall short of the true one; that must not add more than a pixel to a large tolerance.
        base_ = std::min(tolerance, (tolerance + 1) * shortest) + 1e-9;
        gap_ = longest / shortest - 1;
        largestCap_ = 13 * shortest;
        share_ = std::min(tolerance / 2, 1.0);
    }

    /// A polygonal ball leaves a gap in a round cap, which is no branch. Up to the cap of a rod 25 pixels wide, what
    /// that gap has beyond half a pixel is forgiven: nothing under 5-7-11, one pixel under 3-4, five under d4.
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
    Pruner(BitPlane& line, const Relief& relief, const Metric& metric, double tolerance)
        : line_(line), uncut_(line), relief_(relief), gauge_(metric, line.size()), leeway_(metric, gauge_, tolerance),
          isFork_(line.size()), firstForkOfRow_(line.size().height + 1) {}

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

        // Stretches that lead downhill wait for all others, so that a tree shrinks towards its largest ball.
        for (const cv::Point end : ends)
            retreatFrom(end, false, progress);
        while (!waiting_.empty()) {
            std::ranges::pop_heap(waiting_, isLater);
            const cv::Point end = waiting_.back().centre;
            waiting_.pop_back();
            retreatFrom(end, true, progress);
        }
        for (const cv::Point end : survivors_) {
            progress.check();
            if (isEnd(end))
                trimToShoulder(end);
        }
    }

private:
    static constexpr int none = -1;

    /// Which ones stop a walk.
    enum class Forks { Original, Remaining };

    struct Ball {
        cv::Point centre;
        double radius = 0;
    };
    struct CutBall {
        Ball ball;
        int next = none;
    };
    /// The balls that were cut off behind a pixel, as a list, and a bound on how far they jut out of its own ball.
    struct Burden {
        int first = none;
        int last = none;
        double overhang = 0;
    };
    struct Fork {
        int x = 0;
        Burden burden;
    };

    static bool isLater(const Ball& a, const Ball& b) {
        return std::tie(a.radius, a.centre.y, a.centre.x) > std::tie(b.radius, b.centre.y, b.centre.x);
    }

    Ball ballAt(cv::Point at) const { return {at, gauge_.radius(relief_.at(at))}; }

    /// Thiel's degree of overlap: how far `inner` juts out of `outer`.
    double overhang(const Ball& inner, const Ball& outer) const {
        return inner.radius - outer.radius + gauge_.length(inner.centre - outer.centre);
    }

    bool jutsOut(const Ball& inner, const Ball& outer) const {
        return overhang(inner, outer) > leeway_.at(outer.radius);
    }

    Burden& burdenOf(cv::Point fork) {
        return std::ranges::lower_bound(forks_.begin() + firstForkOfRow_[fork.y],
                                        forks_.begin() + firstForkOfRow_[fork.y + 1], fork.x, {}, &Fork::x)
            ->burden;
    }

    bool isEnd(cv::Point at) const { return line_.has(at) && line_.patternAt(at).degree == 1; }

    /// Fills `path` from `at` up to the next fork or end. False if the first ball juts out too far before that.
    bool walk(std::vector<Ball>& path, cv::Point at, Neighbours onward, Forks forks) const {
        path.assign(1, ballAt(at));
        while (true) {
            const int place = std::countr_zero(onward);
            at += neighbours::offset(place);
            path.push_back(ballAt(at));
            if (jutsOut(path.front(), path.back()))
                return false;
            onward = line_.patternAt(at).links & ~neighbours::backFrom(place);
            if (!std::has_single_bit(onward) || (forks == Forks::Original && isFork_.has(at)))
                return true;
        }
    }

    /// How far the balls of `path_` before `stop` jut out of the ball there.
    double overhangUpTo(std::size_t stop) const {
        double most = 0;
        for (std::size_t i = 0; i < stop; ++i)
            most = std::max(most, overhang(path_[i], path_[stop]));
        return most;
    }

    /// How far the balls that were cut off behind `root` jut out of `outer`. A bound, if that is within the leeway: the
    /// triangle inequality spares most visits of the list.
    double overhangBehind(const Ball& root, const Ball& outer) {
        if (!isFork_.has(root.centre))
            return 0;
        const Burden& burden = burdenOf(root.centre);
        const double leeway = leeway_.at(outer.radius);
        const double bound = burden.overhang + overhang(root, outer);
        if (bound <= leeway)
            return bound;
        double most = 0;
        for (int i = burden.first; i != none && most <= leeway; i = cut_[i].next)
            most = std::max(most, overhang(cut_[i].ball, outer));
        return most;
    }

    /// Gives back the shortest way from `root` to a ball that was cut off behind it and juts out of `outer`. The branch
    /// then shows why it stays, and a second pruning, which cannot know what was cut, keeps it too. Returns the new
    /// end.
    cv::Point regrow(cv::Point root, const Ball& outer) {
        std::vector<std::pair<cv::Point, std::size_t>> tree{{root, 0}};
        for (std::size_t i = 0; i < tree.size(); ++i) {
            const auto [at, parent] = tree[i];
            if (jutsOut(ballAt(at), outer)) {
                for (std::size_t way = i; way != 0; way = tree[way].second) {
                    line_.add(tree[way].first);
                    isFork_.remove(tree[way].first); // Its burden has passed on to the root.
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

    void append(Burden& burden, int first, int last) {
        if (first == none)
            return;
        (burden.first == none ? burden.first : cut_[burden.last].next) = first;
        burden.last = last;
    }

    void cutPath(double jut) {
        const Burden behind = isFork_.has(path_.front().centre) ? burdenOf(path_.front().centre) : Burden();
        Burden& burden = burdenOf(path_.back().centre);
        append(burden, behind.first, behind.last);
        burden.overhang = std::max(burden.overhang, jut);
        for (std::size_t i = 0; i + 1 < path_.size(); ++i) {
            line_.remove(path_[i].centre);
            // A ball within the next needs no record of its own.
            if (overhang(path_[i], path_[i + 1]) > 1e-9 && overhang(path_[i], path_.back()) > 1e-9) {
                cut_.push_back({path_[i]});
                const int index = static_cast<int>(cut_.size()) - 1;
                append(burden, index, index);
            }
        }
    }

    /// Takes an end back to its shoulder, where the radius stops growing by half a pixel a pixel. Without this, a round
    /// cap with a single flaw would keep a whisker that two flaws would lose.
    void trimToShoulder(cv::Point end) {
        walk(path_, end, line_.patternAt(end).links, Forks::Remaining);
        std::size_t shoulder = 0;
        double best = 1e-9;
        for (std::size_t i = 1; i < path_.size(); ++i) {
            const double lead =
                path_[i].radius - path_.front().radius - gauge_.length(path_[i].centre - path_.front().centre) / 2;
            if (lead > best) {
                best = lead;
                shoulder = i;
            }
        }
        const Ball& outer = path_[shoulder];
        const double leeway = leeway_.at(outer.radius);
        if (shoulder == 0 || overhang(path_.front(), outer) > leeway / 2 || overhangUpTo(shoulder) > leeway ||
            !staysFrom(shoulder))
            return;
        for (std::size_t i = 0; i < shoulder; ++i) {
            if (overhangBehind(path_[i], outer) > leeway) {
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
        const Neighbours onward = line_.patternAt(at).links & ~(1U << neighbours::placeOf(path_[tip - 1].centre - at));
        if (!std::has_single_bit(onward))
            return onward == 0;
        return !walk(beyond_, at, onward, Forks::Remaining) || isEnd(beyond_.back().centre);
    }

    /// Cuts from `end` inwards, through each fork that has lost all its other branches.
    void retreatFrom(cv::Point end, bool mayDescend, const Progress& progress) {
        for (; isEnd(end); end = path_.back().centre, mayDescend = false) {
            progress.check();
            const bool reachesFork =
                walk(path_, end, line_.patternAt(end).links, Forks::Original) && isFork_.has(path_.back().centre);
            if (reachesFork && !mayDescend && path_.back().radius < path_.front().radius) {
                waiting_.push_back(path_.front());
                std::ranges::push_heap(waiting_, isLater);
                return;
            }
            const double leeway = leeway_.at(path_.back().radius);
            const double own = reachesFork ? overhangUpTo(path_.size() - 1) : 0;
            if (!reachesFork || own > leeway) {
                survivors_.push_back(end);
                return;
            }
            const double behind = overhangBehind(path_.front(), path_.back());
            if (behind > leeway) {
                survivors_.push_back(regrow(end, path_.back()));
                return;
            }
            cutPath(std::max(own, behind));
        }
    }

    BitPlane& line_;
    BitPlane uncut_;
    const Relief& relief_;
    Gauge gauge_;
    Leeway leeway_;
    /// The branch points before any cut. They still stop a walk once their other branches are gone, so that the twigs
    /// of one fork fall together, whichever comes first.
    BitPlane isFork_;
    std::vector<Fork> forks_;
    std::vector<int> firstForkOfRow_;
    std::vector<CutBall> cut_;
    std::vector<Ball> path_;
    std::vector<Ball> beyond_;
    std::vector<Ball> waiting_;
    std::vector<cv::Point> survivors_;
};

} // namespace

void pruneBranches(BitPlane& line, const Relief& relief, const Metric& metric, double tolerance,
                   const Progress& progress) {
    Pruner(line, relief, metric, tolerance).run(progress);
}

} // namespace gyxel::skeleton
