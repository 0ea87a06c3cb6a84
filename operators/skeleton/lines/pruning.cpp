#include "operators/skeleton/lines/pruning.h"

#include <algorithm>

namespace gyxel {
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
        : line_(line), relief_(relief), gauge_(metric, line.size()), leeway_(metric, gauge_, tolerance),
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
    }

private:
    static constexpr int none = -1;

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

    Burden& burdenOf(cv::Point fork) {
        return std::ranges::lower_bound(forks_.begin() + firstForkOfRow_[fork.y],
                                        forks_.begin() + firstForkOfRow_[fork.y + 1], fork.x, {}, &Fork::x)
            ->burden;
    }

    /// Fills `path_` from an end up to the next fork or end. False if the end's ball juts out too far before that.
    bool walkFrom(cv::Point at, Neighbours onward) {
        path_.clear();
        path_.push_back(ballAt(at));
        while (true) {
            const int place = std::countr_zero(onward);
            at += neighbours::offset(place);
            path_.push_back(ballAt(at));
            if (overhang(path_.front(), path_.back()) > leeway_.at(path_.back().radius))
                return false;
            onward = line_.patternAt(at).links & ~neighbours::backFrom(place);
            if (onward == 0 || isFork_.has(at))
                return true;
        }
    }

    /// How far the path before `stop` and its burden jut out of the ball at `stop`. A bound, if that is within the
    /// leeway: the triangle inequality spares most visits of the list.
    double overhangUpTo(std::size_t stop, const Burden& burden) const {
        const Ball& outer = path_[stop];
        const double leeway = leeway_.at(outer.radius);
        double most = 0;
        for (std::size_t i = 0; i < stop; ++i)
            most = std::max(most, overhang(path_[i], outer));
        const double bound = burden.overhang + overhang(path_.front(), outer);
        if (bound <= leeway)
            return std::max(most, bound);
        for (int i = burden.first; i != none && most <= leeway; i = cut_[i].next)
            most = std::max(most, overhang(cut_[i].ball, outer));
        return most;
    }

    void append(Burden& burden, int first, int last) {
        if (first == none)
            return;
        (burden.first == none ? burden.first : cut_[burden.last].next) = first;
        burden.last = last;
    }

    void cutPath(const Burden& behind, double jut) {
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
    void trimToShoulder(const Burden& burden) {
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
        const double leeway = leeway_.at(path_[shoulder].radius);
        if (shoulder == 0 || overhang(path_.front(), path_[shoulder]) > leeway / 2 ||
            isFork_.has(path_[shoulder].centre) || overhangUpTo(shoulder, burden) > leeway)
            return;
        for (std::size_t i = 0; i < shoulder; ++i)
            line_.remove(path_[i].centre);
    }

    /// Cuts from `end` inwards, through each fork that has lost all its other branches.
    void retreatFrom(cv::Point end, bool mayDescend, const Progress& progress) {
        for (; line_.has(end) && line_.patternAt(end).degree == 1; end = path_.back().centre, mayDescend = false) {
            progress.check();
            const bool reachesFork = walkFrom(end, line_.patternAt(end).links) && isFork_.has(path_.back().centre);
            if (reachesFork && !mayDescend && path_.back().radius < path_.front().radius) {
                waiting_.push_back(path_.front());
                std::ranges::push_heap(waiting_, isLater);
                return;
            }
            const Burden behind = isFork_.has(end) ? burdenOf(end) : Burden();
            const double jut = reachesFork ? overhangUpTo(path_.size() - 1, behind) : 0;
            if (!reachesFork || jut > leeway_.at(path_.back().radius)) {
                trimToShoulder(behind);
                return;
            }
            cutPath(behind, jut);
        }
    }

    BitPlane& line_;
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
    std::vector<Ball> waiting_;
};

} // namespace

void pruneBranches(BitPlane& line, const Relief& relief, const Metric& metric, double tolerance,
                   const Progress& progress) {
    Pruner(line, relief, metric, tolerance).run(progress);
}

} // namespace gyxel
