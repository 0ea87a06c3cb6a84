#include "operators/measure/split/chords.h"

#include "core/base/parallel.h"
#include "operators/measure/shapes/point_grid.h"

#include <array>
#include <cmath>
#include <limits>
#include <optional>

namespace gyxel::measure {
namespace {

/// Cosine of the widest angle between a chord and the direction in which its notch points.
constexpr float facingCosine = 0.5F;
/// A facing notch may be at most this many times as far away as the opposite side of the object.
constexpr float partnerReach = 1.7F;

struct RankedChord {
    Chord chord;
    /// Lower is better; infinite where there is no chord.
    float rank = std::numeric_limits<float>::infinity();
};

float lengthOf(cv::Point2f v) {
    return std::sqrt(v.dot(v));
}

bool faces(const Notch& notch, cv::Point2f offset) {
    const float along = notch.inward.dot(offset);
    return along > 0 && along * along >= facingCosine * facingCosine * offset.dot(offset);
}

/// Whether the chord from `a` to `b` stays inside the mask. The object is convex within each square of four pixel
/// centres, so it is enough to test where the chord crosses rows and columns.
bool runsInside(const cv::Mat& mask, cv::Point2d a, cv::Point2d b) {
    const auto holds = [&](double u0, double v0, double u1, double v1, std::size_t uStep, std::size_t vStep) {
        const double slope = u0 == u1 ? 0 : (v1 - v0) / (u1 - u0);
        const int last = cvFloor(std::max(u0, u1));
        for (int u = cvCeil(std::min(u0, u1)); u <= last; ++u) {
            const double v = v0 + (u - u0) * slope;
            if (v < -0.49 || mask.data[u * uStep + static_cast<int>(v + 0.499) * vStep] == 0)
                return false;
        }
        return true;
    };
    return holds(a.x, a.y, b.x, b.y, 1, mask.step) && holds(a.y, a.x, b.y, b.x, mask.step, 1);
}

class ChordFinder {
public:
    ChordFinder(cv::Size imageSize, const Outlines& outlines, const std::vector<Notch>& notches)
        : imageSize_(imageSize), outlines_(outlines), notches_(notches),
          sides_(imageSize, (outlines.points.size() + sampleStride - 1) / sampleStride,
                 [&](int i) { return at(i * sampleStride); }),
          partners_(imageSize, notches.size(), [&](int i) { return at(notches[i].point); }) {}

    /// The chord across the saddle, and the chords to the two best facing notches.
    std::array<RankedChord, 3> chordsFrom(const Notch& notch) const {
        std::array<RankedChord, 3> found;
        const std::optional<int> opposite = nearestOpposite(notch);
        if (!opposite)
            return found;
        found[0] = ranked(narrowed({notch.point, *opposite}));
        const cv::Point2f here = at(notch.point);
        const float reach = partnerReach * lengthOf(at(*opposite) - here) + 2;
        partners_.around(here, reach, [&](const PointGrid::Entry& other) {
            const cv::Point2f offset = other.at - here;
            if (offset.dot(offset) > reach * reach || !faces(notch, offset) || !faces(notches_[other.id], -offset))
                return;
            const RankedChord chord = ranked({notch.point, notches_[other.id].point});
            if (chord.rank < found[2].rank)
                found[2] = chord;
            if (found[2].rank < found[1].rank)
                std::swap(found[1], found[2]);
        });
        return found;
    }

private:
    static constexpr int sampleStride = 3;

    cv::Point2f at(int point) const { return outlines_.points[point]; }

    std::optional<int> nearestOpposite(const Notch& notch) const {
        const cv::Point2f here = at(notch.point);
        const auto farthest = static_cast<float>(2 * (imageSize_.width + imageSize_.height));
        std::optional<int> nearest;
        for (float radius = sides_.cellSide(); !nearest && radius < farthest; radius *= 2) {
            float least = radius * radius;
            sides_.around(here, radius, [&](const PointGrid::Entry& other) {
                const cv::Point2f offset = other.at - here;
                if (offset.dot(offset) < least && faces(notch, offset)) {
                    least = offset.dot(offset);
                    nearest = other.id * sampleStride;
                }
            });
        }
        return nearest;
    }

    /// Slides both ends along the outline while the chord gets shorter, by no more than about half its length.
    Chord narrowed(Chord chord) const {
        const auto slide = [&](int& end, const Loop& loop, int other) {
            const int start = end;
            const auto squared = [&](int point) { return (at(point) - at(other)).dot(at(point) - at(other)); };
            for (int step = -sampleStride; step <= sampleStride; ++step) {
                if (squared(loop.after(start, step)) < squared(end))
                    end = loop.after(start, step);
            }
            return end != start;
        };
        const Loop& fromLoop = outlines_.loopOf(chord.from);
        const Loop& toLoop = outlines_.loopOf(chord.to);
        const int rounds = 2 + static_cast<int>(lengthOf(at(chord.to) - at(chord.from)) / 2) / sampleStride;
        for (int round = 0; round < rounds; ++round) {
            const bool moved = slide(chord.to, toLoop, chord.from);
            if (!slide(chord.from, fromLoop, chord.to) && !moved)
                return chord;
        }
        return {};
    }

    /// Ranks a chord, or rejects it if it is not much shorter than the path along the outline between its ends.
    RankedChord ranked(Chord chord) const {
        const float length = lengthOf(at(chord.to) - at(chord.from));
        const Loop& loop = outlines_.loopOf(chord.from);
        if (chord.to >= loop.first && chord.to < loop.first + loop.count) {
            const int apart = std::abs(chord.to - chord.from);
            if (static_cast<float>(std::min(apart, loop.count - apart)) < 1.5F * length + 4)
                return {};
        }
        const int arm = 3 + static_cast<int>(length / 4);
        const double sharpness = std::max(concavityAt(outlines_, chord.from, arm), 0.0) +
                                 std::max(concavityAt(outlines_, chord.to, arm), 0.0);
        const auto rank = static_cast<float>((length + 2) / (0.5 + sharpness));
        return {{std::min(chord.from, chord.to), std::max(chord.from, chord.to)}, rank};
    }

    cv::Size imageSize_;
    const Outlines& outlines_;
    const std::vector<Notch>& notches_;
    PointGrid sides_;
    PointGrid partners_;
};

/// On the pixel grid, the bottom of a shallow notch is a row of steps that are all equally deep. Returns the middle one
/// for the chord from `end` to `other`, or `end` if the notch has no such bottom.
int middleOfNotch(const Outlines& outlines, int end, int other) {
    constexpr float sameDepth = 0.35F;
    const Loop& loop = outlines.loopOf(end);
    const cv::Point2f across = outlines.points[other] - outlines.points[end];
    const int reach = std::min(4 + static_cast<int>(lengthOf(across) / 3), loop.count / 4);
    const auto isAsDeep = [&](int steps) {
        return (outlines.points[loop.after(end, steps)] - outlines.points[end]).dot(across) >=
               -sameDepth * lengthOf(across);
    };
    int first = -reach;
    int last = reach;
    while (!isAsDeep(first))
        ++first;
    while (!isAsDeep(last))
        --last;
    return first <= 1 - reach || last >= reach - 1 ? end : loop.after(end, (first + last) / 2);
}

/// `chord` through the middle of its neck, so that neither side is favoured.
Chord centred(Chord chord, const cv::Mat& mask, const Outlines& outlines) {
    Chord moved = chord;
    for (int round = 0; round < 2; ++round) {
        moved.from = middleOfNotch(outlines, moved.from, moved.to);
        moved.to = middleOfNotch(outlines, moved.to, moved.from);
    }
    const bool isValid =
        moved.from != moved.to && runsInside(mask, outlines.points[moved.from], outlines.points[moved.to]);
    return isValid ? Chord{std::min(moved.from, moved.to), std::max(moved.from, moved.to)} : chord;
}

/// Whether the chords ab and cd cross, or are so close at both ends that they are the same neck.
bool conflict(cv::Point2f a, cv::Point2f b, cv::Point2f c, cv::Point2f d) {
    if (leftTurn(b - a, c - a) * leftTurn(b - a, d - a) < 0 && leftTurn(d - c, a - c) * leftTurn(d - c, b - c) < 0)
        return true;
    const float apart = std::min(lengthOf(a - c) + lengthOf(b - d), lengthOf(a - d) + lengthOf(b - c));
    return apart < 2 + 0.5F * std::min(lengthOf(b - a), lengthOf(d - c));
}

/// Goes through `candidates`, best first, and keeps those that stay inside the mask and conflict with no kept chord.
std::vector<Chord> withoutConflicts(const std::vector<RankedChord>& candidates, const cv::Mat& mask,
                                    const Outlines& outlines, Progress& progress) {
    const auto at = [&](int point) { return outlines.points[point]; };
    const auto middle = [&](int i) { return (at(candidates[i].chord.from) + at(candidates[i].chord.to)) / 2; };
    const PointGrid grid(mask.size(), candidates.size(), middle);

    // The midpoints of conflicting chords are at most the longer length apart, so the longer one finds the other.
    std::vector<std::vector<int>> conflicts(candidates.size());
    forEachBand(static_cast<int>(candidates.size()), 256, progress, [&](int begin, int end) {
        for (int i = begin; i < end; ++i) {
            const cv::Point2f a = at(candidates[i].chord.from);
            const cv::Point2f b = at(candidates[i].chord.to);
            const float reach = lengthOf(b - a) + 1;
            const cv::Point2f centre = middle(i);
            grid.around(centre, reach, [&](const PointGrid::Entry& other) {
                const cv::Point2f offset = other.at - centre;
                if (other.id != i && offset.dot(offset) <= reach * reach &&
                    conflict(a, b, at(candidates[other.id].chord.from), at(candidates[other.id].chord.to)))
                    conflicts[i].push_back(other.id);
            });
        }
    });
    enum class State : std::uint8_t { Open, Kept, Dropped };
    std::vector<State> states(candidates.size(), State::Open);
    std::vector<Chord> kept;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
        if (states[i] == State::Dropped ||
            std::ranges::any_of(conflicts[i], [&](int other) { return states[other] == State::Kept; }) ||
            !runsInside(mask, at(candidates[i].chord.from), at(candidates[i].chord.to)))
            continue;
        states[i] = State::Kept;
        kept.push_back(candidates[i].chord);
        for (const int other : conflicts[i])
            states[other] = State::Dropped;
    }
    return kept;
}

} // namespace

std::vector<Chord> findChords(const cv::Mat& mask, const Outlines& outlines, const std::vector<Notch>& notches,
                              Progress& progress) {
    const ChordFinder finder(mask.size(), outlines, notches);
    std::vector<RankedChord> candidates(notches.size() * 3);
    forEachBand(static_cast<int>(notches.size()), 64, progress, [&](int begin, int end) {
        for (int i = begin; i < end; ++i) {
            auto next = candidates.begin() + std::ptrdiff_t{i} * 3;
            for (const auto& [chord, rank] : finder.chordsFrom(notches[i]))
                *next++ = {std::isinf(rank) ? chord : centred(chord, mask, outlines), rank};
        }
    });
    std::erase_if(candidates, [](const RankedChord& each) { return std::isinf(each.rank); });
    const auto order = [](const RankedChord& each) { return std::tuple(each.rank, each.chord.from, each.chord.to); };
    std::ranges::sort(candidates, {}, order);
    candidates.erase(std::ranges::unique(candidates, {}, order).begin(), candidates.end());
    return withoutConflicts(candidates, mask, outlines, progress);
}

} // namespace gyxel::measure
