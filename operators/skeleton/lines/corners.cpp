#include "operators/skeleton/lines/steps.h"

#include <algorithm>
#include <limits>
#include <map>
#include <optional>

namespace gyxel::skeleton {
namespace {

/// The balls of d4 and d8 stay up to 10 pixels from the corner of a bar 25 pixels wide, so they get a larger bound.
double deepestLoss(const MetricEvaluator& evaluator, double prune) {
    const double diagonal = evaluator.length({1, 1});
    const bool isCoarse = evaluator.length({0, 1}) == 1 && (diagonal == 1 || diagonal == 2);
    return prune + std::min(prune / 2, 1.0) * (isCoarse ? 8 : 3);
}

class CornerCutter {
public:
    CornerCutter(BitPlane& line, const MapReader& map, const Metric& metric, double prune)
        : line_(line), map_(map), evaluator_(metric, {32, 32}), deepestLoss_(deepestLoss(evaluator_, prune)),
          seen_(line.size()) {}

    void run(const Progress& progress) {
        std::map<std::pair<int, int>, std::vector<Path>> cornersOfFork;
        line_.forEach(progress, [&](cv::Point at) {
            if (line_.patternAt(at).degree != 1)
                return;
            if (Path corner = cornerFrom(at); !corner.empty())
                cornersOfFork[{corner.front().y, corner.front().x}].push_back(std::move(corner));
        });
        for (const auto& [fork, corners] : cornersOfFork) {
            progress.check();
            if (corners.size() == 2)
                cutIfSquareEnd(corners[0], corners[1]);
        }
    }

private:
    /// Starts at a fork.
    using Path = std::vector<cv::Point>;

    /// A longer stub would show as a hook.
    static constexpr std::size_t longestStub = 2;

    double radiusAt(cv::Point at) const { return evaluator_.radius(map_.at(at)); }

    /// Moves `at` along the only link in `onward`, and sets `onward` to the links that continue from there.
    void advance(cv::Point& at, Neighbours& onward) const {
        const int index = std::countr_zero(onward);
        at += neighbours::offset(index);
        onward = line_.patternAt(at).links & ~neighbours::backFrom(index);
    }

    /// The branch of `tip`, if it rises to a three-way fork about as steeply as the bisector of a right angle; or
    /// empty.
    Path cornerFrom(cv::Point tip) const {
        Path path{tip};
        cv::Point at = tip;
        Neighbours onward = line_.patternAt(tip).links;
        while (std::has_single_bit(onward)) {
            advance(at, onward);
            if (radiusAt(at) - radiusAt(tip) < 0.4 * cv::norm(at - tip) - 1.5)
                return {};
            path.push_back(at);
        }
        if (std::popcount(onward) != 2 || neighbours::closesBlock(line_.around(at)))
            return {};
        std::ranges::reverse(path);
        return path;
    }

    /// The third branch of a fork over the length of its radius, if it runs that far and hardly narrows; otherwise
    /// empty. So a square or a triangle keeps its corners.
    Path stemBeside(const Path& first, const Path& second) const {
        const cv::Point fork = first.front();
        Neighbours onward = line_.patternAt(fork).links & ~(1U << neighbours::indexOf(first[1] - fork)) &
                            ~(1U << neighbours::indexOf(second[1] - fork));
        Path stem{fork};
        const double radius = radiusAt(fork);
        for (cv::Point at = fork; cv::norm(at - fork) < radius; stem.push_back(at)) {
            if (!std::has_single_bit(onward))
                return {};
            advance(at, onward);
        }
        return radiusAt(stem.back()) >= 0.875 * radius - 1 ? stem : Path();
    }

    /// Whether some pixel of the ball at `centre` lies within the Euclidean distance `depth` of `pixel`.
    bool reaches(cv::Point centre, cv::Point pixel, double depth) const {
        const cv::Point away(std::abs(pixel.x - centre.x), std::abs(pixel.y - centre.y));
        const double radius = radiusAt(centre) - 1e-9;
        for (int y = 0; y <= away.y && y <= depth; ++y) {
            const auto x = static_cast<int>(std::sqrt(depth * depth - 1.0 * y * y));
            if (evaluator_.length({std::max(away.x - x, 0), away.y - y}) < radius)
                return true;
        }
        return false;
    }

    /// The object pixels outside the ball of the fork that the two corner branches may be needed to cover. Nothing if
    /// they extend so far that no stub could cover them.
    std::optional<std::vector<cv::Point>> affectedPixels(const Path& first, const Path& second, const Path& stem) {
        const cv::Point fork = stem.front();
        const auto radiiOf = [&](const Path& path) {
            std::vector<double> radii(path.size());
            std::ranges::transform(path, radii.begin(), [&](cv::Point centre) { return radiusAt(centre); });
            return radii;
        };
        const std::array radii{radiiOf(first), radiiOf(second), radiiOf(stem)};
        const auto isAffected = [&](cv::Point pixel) {
            if ((fork - stem.back()).ddot(pixel - fork) >= 0)
                return true;
            const auto gap = [&](const Path& path, const std::vector<double>& itsRadii) {
                double least = std::numeric_limits<double>::max();
                for (std::size_t i = 0; i < path.size(); ++i)
                    least = std::min(least, evaluator_.length(pixel - path[i]) - itsRadii[i]);
                return least;
            };
            const double toStem = gap(stem, radii[2]);
            return gap(first, radii[0]) < toStem || gap(second, radii[1]) < toStem;
        };
        const double radius = radiusAt(fork) - 1e-9;
        // Most floods would end at a pixel beyond a tip. A walk along the branch and straight on finds it sooner.
        const auto leadsTooFar = [&](const Path& path) {
            const cv::Point2d way = path.back() - fork;
            const cv::Point2d step = way / std::max(std::abs(way.x), std::abs(way.y));
            cv::Point last = fork;
            for (std::size_t i = 1;; ++i) {
                const double beyond = static_cast<double>(i + 1) - static_cast<double>(path.size());
                const cv::Point next = beyond <= 0 ? path[i] : path.back() + cv::Point(step * beyond);
                if (map_.atAny(next) <= 0 || !isAffected(next))
                    return evaluator_.length(last - fork) >= radius && !reaches(fork, last, deepestLoss_ + longestStub);
                last = next;
            }
        };
        if (leadsTooFar(first) || leadsTooFar(second))
            return std::nullopt;
        std::optional<std::vector<cv::Point>> outside(std::in_place);
        std::vector<cv::Point> flood{fork};
        seen_.add(fork);
        for (std::size_t i = 0; i < flood.size(); ++i) {
            const cv::Point at = flood[i];
            if (evaluator_.length(at - fork) >= radius) {
                if (!reaches(fork, at, deepestLoss_ + longestStub)) {
                    outside.reset();
                    break;
                }
                outside->push_back(at);
            }
            for (Neighbours fresh = neighbours::all & ~seen_.around(at); fresh != 0; fresh &= fresh - 1) {
                const cv::Point next = at + neighbours::offset(std::countr_zero(fresh));
                if (map_.atAny(next) > 0 && isAffected(next)) {
                    seen_.add(next);
                    flood.push_back(next);
                }
            }
        }
        for (const cv::Point at : flood)
            seen_.remove(at);
        return outside;
    }

    /// Cuts `other`, and `corner` except for `stub` pixels, unless one of `pixels` would be too far from the rest.
    bool cutDownTo(std::size_t stub, const Path& corner, const Path& other, const Path& stem,
                   const std::vector<cv::Point>& pixels) {
        if (stub >= corner.size())
            return false;
        const bool isForkRedundant = stub > 0 && cv::norm(corner[1] - stem[1]) < 1.5;
        std::vector<cv::Point> kept{stem[1]};
        kept.insert(kept.end(), corner.data() + (isForkRedundant ? 1 : 0), corner.data() + stub + 1);
        const auto isReached = [&](cv::Point pixel) {
            return std::ranges::any_of(kept, [&](cv::Point centre) { return reaches(centre, pixel, deepestLoss_); });
        };
        if (!std::ranges::all_of(pixels, isReached))
            return false;
        for (const Path* path : {&corner, &other}) {
            for (const cv::Point at : *path)
                line_.remove(at);
        }
        for (const cv::Point at : kept)
            line_.add(at);
        return true;
    }

    void cutIfSquareEnd(const Path& first, const Path& second) {
        const cv::Point2d betweenTips = cv::Point2d(first.back() + second.back()) / 2;
        const bool isNotched = map_.at(cv::Point(0.8 * betweenTips + 0.2 * cv::Point2d(first.front()))) == 0;
        const Path stem = stemBeside(first, second);
        if (isNotched || stem.empty())
            return;
        const auto pixels = affectedPixels(first, second, stem);
        for (std::size_t stub = 0; pixels && stub <= longestStub; ++stub) {
            if (cutDownTo(stub, first, second, stem, *pixels) || cutDownTo(stub, second, first, stem, *pixels))
                return;
        }
    }

    BitPlane& line_;
    const MapReader& map_;
    MetricEvaluator evaluator_;
    double deepestLoss_;
    /// Clear between calls of `affectedPixels`.
    BitPlane seen_;
};

} // namespace

void cutCornerBranches(BitPlane& line, const MapReader& map, const Metric& metric, double prune,
                       const Progress& progress) {
    if (prune > 0)
        CornerCutter(line, map, metric, prune).run(progress);
}

} // namespace gyxel::skeleton
