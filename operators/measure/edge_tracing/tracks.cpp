#include "operators/measure/edge_tracing/tracks.h"

#include "core/base/parallel.h"
#include "operators/common/quantile.h"
#include "operators/measure/strands/sections.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>

namespace gyxel::measure {
namespace {

/// The cosine of the greatest angle between two edge points that start a track.
constexpr double alignedCosine = 0.94;
/// The same between a track and an edge point that continues it.
constexpr double followedCosine = 0.96;

/// Walks along a fibre in one direction.
class EdgeFollower {
public:
    EdgeFollower(const EdgeMap& map, const TrackSection& start, double strength, std::vector<int>& scratch)
        : map_(map), here_(start), strength_(strength), brightness_(map.valueAt(start.centre)), near_(scratch) {}

    /// The sections after the start, up to the last one that has an edge.
    Track follow() {
        Track track;
        track.reserve(16);
        const cv::Point2d start = here_.centre;
        const std::size_t most = 4 * static_cast<std::size_t>(map_.values.rows + map_.values.cols);
        double seen = 0;
        double hidden = 0;
        while (track.size() < most) {
            predict();
            const bool isRing = track.size() > 8 && cv::norm(here_.centre - start) < 0.75 * trackStep;
            if (isRing || here_.width < 1 || distanceToBorder(map_.values.size(), here_.centre) < 0)
                break;
            observe();
            const double value = map_.valueAt(here_.centre);
            if (here_.isSeen()) {
                seen += trackStep;
                hidden = std::max(hidden - 3 * trackStep, 0.0);
                brightness_ += 0.1 * (value - brightness_);
            } else {
                hidden += here_.edges[0] >= 0 || here_.edges[1] >= 0 ? 0.3 * trackStep : trackStep;
                // Whatever hides a fibre is bright too. A short track does not show where it leads.
                if (value < 0.5 * brightness_ || hidden > std::min(3 * here_.width + 16, 3 + seen))
                    break;
            }
            track.push_back(here_);
        }
        while (!track.empty() && track.back().edges[0] < 0 && track.back().edges[1] < 0)
            track.pop_back();
        return track;
    }

private:
    void turnBy(double angle) { here_.along = unitVector(here_.along + here_.across() * angle); }

    void predict() {
        turnBy(curvature_ * trackStep / 2);
        here_.centre += here_.along * trackStep;
        turnBy(curvature_ * trackStep / 2);
        // The offset grows with the direction, and both with the curvature: first in the rows, then in the columns.
        const auto advance = [](double& offset, double& direction, double curvature) {
            offset = offset + trackStep * direction + trackStep * trackStep / 2 * curvature;
            direction += trackStep * curvature;
        };
        for (int i = 0; i < 4; ++i)
            advance(covariance_(0, i), covariance_(1, i), covariance_(2, i));
        for (int i = 0; i < 4; ++i)
            advance(covariance_(i, 0), covariance_(i, 1), covariance_(i, 2));
        covariance_(2, 2) += trackStep * std::pow(0.0004, 2);
        covariance_(3, 3) += trackStep * std::pow(0.002 + 0.002 * here_.width, 2);
    }

    double edgeVariance() const { return std::pow(0.3 + 0.015 * here_.width, 2); }

    /// How far a point lies from the edge on `side`, which is 1 or −1.
    double residual(int point, double side) const {
        return (cv::Point2d(map_.points[point].at) - here_.centre).dot(here_.across()) - side * here_.width / 2;
    }

    /// The edge point that best continues the edge on `side`, or −1.
    int edgeOn(double side) {
        const cv::Vec4d sensor(1, 0, 0, side);
        const double variance = sensor.dot(covariance_ * sensor) + edgeVariance();
        const double gate = std::min(2.2 * std::sqrt(variance), 2 + 0.1 * here_.width);
        const cv::Point2d outward = here_.across() * side;
        const cv::Point2d expected = here_.centre + outward * (here_.width / 2);
        const cv::Point2d reach(gate * std::abs(outward.x) + std::abs(outward.y) + 0.5,
                                gate * std::abs(outward.y) + std::abs(outward.x) + 0.5);
        const int right = std::min(cvFloor(expected.x + reach.x), map_.values.cols - 1);
        const int bottom = std::min(cvFloor(expected.y + reach.y), map_.values.rows - 1);
        const int left = std::max(cvCeil(expected.x - reach.x), 0);
        const int top = std::max(cvCeil(expected.y - reach.y), 0);
        near_.resize(std::max<std::ptrdiff_t>(std::ssize(near_), (right + 1 - left) * (bottom + 1 - top)));
        // The points are sifted without branches, which the processor could not predict.
        int* const near = near_.data();
        std::size_t count = 0;
        for (int y = top; y <= bottom; ++y) {
            const int* row = map_.pointAt[y];
            for (int x = left; x <= right; ++x) {
                near[count] = row[x];
                count += row[x] >= 0 ? 1 : 0;
            }
        }
        const auto alignmentOf = [&](const EdgePoint& point) { return -outward.dot(point.rising) - followedCosine; };
        std::size_t aligned = 0;
        for (const int index : std::span(near, count)) {
            near[aligned] = index;
            aligned += alignmentOf(map_.points[index]) > 0 ? 1 : 0;
        }
        int best = -1;
        double most = 0;
        for (const int index : std::span(near, aligned)) {
            const EdgePoint& point = map_.points[index];
            const cv::Point2d offset = cv::Point2d(point.at) - expected;
            const double aside = offset.dot(outward);
            const double alignment = alignmentOf(point);
            const double leastMargin = std::min(std::min(gate - std::abs(aside), point.strength - 0.15 * strength_),
                                                trackStep / 2 - std::abs(offset.dot(here_.along)));
            const double fit =
                static_cast<int>(leastMargin >= 0) * (point.strength * alignment / (1 + aside * aside / variance));
            best += static_cast<int>(fit > most) * (index - best);
            most = std::max(most, fit);
        }
        return best;
    }

    void correct(int point, double side) {
        const cv::Vec4d sensor(1, 0, 0, side);
        const cv::Vec4d spread = covariance_ * sensor;
        const cv::Vec4d gain = spread / (sensor.dot(spread) + edgeVariance());
        const cv::Vec4d change = gain * residual(point, side);
        for (int i = 0; i < 16; ++i)
            covariance_.val[i] -= gain[i / 4] * spread[i % 4];
        here_.centre += here_.across() * change[0];
        turnBy(change[1]);
        curvature_ += change[2];
        here_.width += 2 * change[3];
    }

    void observe() {
        here_.edges = {edgeOn(-1), edgeOn(1)};
        const double width = here_.width;
        for (const int i : {0, 1}) {
            if (here_.edges[i] >= 0)
                correct(here_.edges[i], 2 * i - 1);
        }
        if (here_.isSeen()) {
            const float fainter = std::min(map_.points[here_.edges[0]].strength, map_.points[here_.edges[1]].strength);
            strength_ += 0.03 * (fainter - strength_);
        } else {
            here_.width = width;
        }
    }

    const EdgeMap& map_;
    TrackSection here_;
    double strength_;
    double brightness_;
    double curvature_ = 0;
    /// Working memory of `edgeOn`.
    std::vector<int>& near_;
    /// Of the offset to the side, the direction, the curvature and half the width.
    cv::Matx44d covariance_ = cv::Matx44d::diag(cv::Vec4d(0.1, 0.01, 2e-5, 0.1));
};

/// Whether an edge goes on straight for a few pixels to both sides of a point, as noise seldom does.
bool liesOnLongEdge(const EdgePoint& point, const EdgeMap& map) {
    const cv::Point2f along(-point.rising.y, point.rising.x);
    const cv::Rect frame({}, map.values.size());
    return std::ranges::all_of(std::array{-3.0F, 3.0F}, [&](float ahead) {
        const cv::Point2f expected = point.at + along * ahead;
        return std::ranges::any_of(std::array{0, 1, 2, 3}, [&](int corner) {
            const cv::Point at(cvFloor(expected.x) + corner % 2, cvFloor(expected.y) + corner / 2);
            return frame.contains(at) && map.pointAt(at) >= 0 &&
                   map.points[map.pointAt(at)].rising.dot(point.rising) > alignedCosine;
        });
    });
}

/// The sections from an edge point to the nearest few that face it, with no background between them.
Track sectionsFrom(int first, const EdgeMap& map, const std::vector<std::uint8_t>& isOnLongEdge, double widest) {
    const EdgePoint& from = map.points[first];
    const cv::Rect frame({}, map.values.size());
    const float foot = map.values(cv::Point(from.at));
    Track sections;
    cv::Point previous(from.at);
    for (float distance = 1; distance < widest && sections.size() < 4; distance += 0.7F) {
        const cv::Point at(from.at + from.rising * distance);
        if (!frame.contains(at))
            break;
        // A diagonal step could slip between two points of a diagonal edge.
        for (const int second : {map.pointAt(previous.y, at.x), map.pointAt(at)}) {
            if (second < 0 || isOnLongEdge[second] == 0)
                continue;
            const EdgePoint& to = map.points[second];
            const cv::Point2d across = unitVector(cv::Point2d(from.rising - to.rising));
            const double width = across.dot(to.at - from.at);
            if (-to.rising.dot(from.rising) > alignedCosine && to.strength > 0.2F * from.strength &&
                (sections.empty() || width > sections.back().width + 1))
                sections.push_back({(from.at + to.at) / 2, {across.y, -across.x}, width, {first, second}});
        }
        previous = at;
        if (map.values(at) < 0.2F * foot)
            break;
    }
    return sections;
}

/// Empty if too little of it is seen.
Track trackThrough(const TrackSection& seed, const EdgeMap& map, std::vector<int>& scratch) {
    const double strength = std::min(map.points[seed.edges[0]].strength, map.points[seed.edges[1]].strength);
    Track track = reversed(EdgeFollower(map, reversed({seed}).front(), strength, scratch).follow());
    track.push_back(seed);
    std::ranges::copy(EdgeFollower(map, seed, strength, scratch).follow(), std::back_inserter(track));
    return seenLength(track) < std::max(shortestTrack, 0.7 * seed.width) ? Track() : std::move(track);
}

/// For each pixel, a bit for each class of width that has been followed through it.
class FollowedWidths {
public:
    explicit FollowedWidths(cv::Size size) : classes_(size, 0) {}

    bool has(const TrackSection& section) const {
        return (classes_(cv::Point(section.centre)) & classOf(section.width)) != 0;
    }

    void add(const Track& track) {
        for (const TrackSection& section : track) {
            if (!section.isSeen())
                continue;
            const int own = classOf(section.width);
            const cv::Rect near =
                cv::Rect(cv::Point(section.centre) - cv::Point(1, 1), cv::Size(3, 3)) & cv::Rect({}, classes_.size());
            for (int y = near.y; y < near.br().y; ++y) {
                for (int x = near.x; x < near.br().x; ++x)
                    classes_(y, x) |= own;
            }
        }
    }

private:
    static int classOf(double width) { return 1 << std::clamp(cvRound(6 * std::log(width / 2 + 1)), 0, 30); }

    cv::Mat1i classes_;
};

template <class Measure>
double rankedOverSeen(std::span<const TrackSection> track, double share, Measure measure) {
    std::vector<double> values;
    for (const TrackSection& section : track) {
        if (section.isSeen())
            values.push_back(measure(section));
    }
    return rankedValue(std::move(values), share);
}

} // namespace

std::vector<Track> followEdgePairs(const EdgeMap& map, double widest, Progress& progress) {
    const auto count = static_cast<int>(map.points.size());
    std::vector<std::uint8_t> isOnLongEdge(count);
    forEachBand(count, 4096, progress, [&](int begin, int end) {
        for (int i = begin; i < end; ++i)
            isOnLongEdge[i] = liesOnLongEdge(map.points[i], map) ? 1 : 0;
    });
    std::vector<std::pair<float, int>> seeds;
    for (int i = 0; i < count; ++i) {
        if (const cv::Point at(map.points[i].at);
            isOnLongEdge[i] != 0 && (at.x * 7 + at.y * 13 + at.x * at.y / 5) % 3 == 0)
            seeds.emplace_back(-map.points[i].strength, i);
    }
    std::ranges::sort(seeds);

    // A track depends only on its start. So the threads follow a batch of seeds ahead, and the tracks whose starts an
    // earlier one turns out to pass through are dropped.
    const int batch = threadCount() > 1 ? 48 * threadCount() : 1;
    std::vector<std::vector<std::pair<TrackSection, Track>>> found(batch);
    FollowedWidths followed(map.values.size());
    std::vector<Track> tracks;
    for (int first = 0; first < std::ssize(seeds); first += batch) {
        const int size = std::min(batch, static_cast<int>(seeds.size()) - first);
        forEachBand(size, 2, progress, [&](int begin, int end) {
            std::vector<int> scratch;
            for (int i = begin; i < end; ++i) {
                found[i].clear();
                for (const TrackSection& start : sectionsFrom(seeds[first + i].second, map, isOnLongEdge, widest)) {
                    if (!followed.has(start))
                        found[i].emplace_back(start, trackThrough(start, map, scratch));
                }
            }
        });
        for (int i = 0; i < size; ++i) {
            for (auto& [start, track] : found[i]) {
                if (!track.empty() && !followed.has(start))
                    followed.add(tracks.emplace_back(std::move(track)));
            }
        }
    }
    return tracks;
}

Track reversed(Track track) {
    std::ranges::reverse(track);
    for (TrackSection& section : track) {
        section.along = -section.along;
        std::swap(section.edges[0], section.edges[1]);
    }
    return track;
}

double edgeStrength(std::span<const TrackSection> track, const EdgeMap& map) {
    return rankedOverSeen(track, 0.75, [&](const TrackSection& section) {
        return std::min(map.points[section.edges[0]].strength, map.points[section.edges[1]].strength);
    });
}

double centreValue(std::span<const TrackSection> track, const EdgeMap& map) {
    return rankedOverSeen(track, 0.5, [&](const TrackSection& section) { return map.valueAt(section.centre); });
}

double trackWidth(std::span<const TrackSection> track) {
    return rankedOverSeen(track, 0.5, [](const TrackSection& section) { return section.width; });
}

double seenLength(std::span<const TrackSection> track) {
    return trackStep * static_cast<double>(std::ranges::count_if(track, &TrackSection::isSeen));
}

} // namespace gyxel::measure
