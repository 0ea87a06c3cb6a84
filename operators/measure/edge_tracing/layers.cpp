#include "operators/measure/edge_tracing/layers.h"

#include "core/base/parallel.h"
#include "operators/common/quantile.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <queue>

namespace gyxel::measure {
namespace {

/// The mean values across a track from edge to edge, about a pixel apart.
std::vector<double> meanProfile(const Track& seen, double width, const EdgeMap& map) {
    const int steps = std::max(cvRound(width), 2);
    std::vector<double> profile(steps + 1);
    for (const TrackSection& section : seen) {
        for (int i = 0; i <= steps; ++i)
            profile[i] += map.valueAt(section.centre + section.across() * (section.width * (1.0 * i / steps - 0.5))) /
                          static_cast<double>(seen.size());
    }
    return profile;
}

/// The slope of the gentler side of the most distinct dark line in a profile. Bright rims lie outside the part that is
/// searched.
double darkLineSlope(const std::vector<double>& profile) {
    const int margin = std::max(cvCeil(0.2 * static_cast<double>(profile.size() - 1)), 1);
    double fall = 0;
    double most = 0;
    for (int i = margin; i + margin < std::ssize(profile); ++i) {
        const double slope = (profile[i + 1] - profile[i - 1]) / 2;
        fall = std::max(fall, -slope);
        most = std::max(most, std::min(fall, slope));
    }
    return most;
}

/// Whether the middle of a track is brighter than what shows beside it. That between two thin fibres is not.
bool isFilled(const Track& seen, double strength, const EdgeMap& map) {
    std::vector<double> beside;
    for (const TrackSection& section : seen) {
        const cv::Point2d out = section.across() * (section.width / 2 + 2.5);
        beside.push_back(std::min(map.valueAt(section.centre + out), map.valueAt(section.centre - out)));
    }
    return centreValue(seen, map) > rankedValue(std::move(beside), 0.25) + 0.5 * strength;
}

/// 0 for a track that is no fibre.
double scoreOf(std::span<const TrackSection> track, const EdgeMap& map) {
    const double length = seenLength(track);
    if (length < std::max(shortestTrack, 0.2 * trackStep * static_cast<double>(track.size())))
        return 0;
    const double width = trackWidth(track);
    if (length < 0.7 * width)
        return 0;
    Track sampled;
    double sum = 0;
    int count = 0;
    const int stride = 1 + cvFloor(length / trackStep / 24);
    for (const TrackSection& section : track) {
        if (!section.isSeen())
            continue;
        sum += trackStep * std::min(map.points[section.edges[0]].strength, map.points[section.edges[1]].strength);
        if (count++ % stride == 0)
            sampled.push_back(section);
    }
    const double strength = sum / length;
    if (!isFilled(sampled, strength, map))
        return 0;
    return sum * std::max(1 - 2 * darkLineSlope(meanProfile(sampled, width, map)) / strength, 0.0);
}

class TrackChooser {
public:
    explicit TrackChooser(const EdgeMap& map)
        : map_(map), isUsed_(map.points.size()), directions_(map.values.size(), std::uint8_t{0}) {}

    struct ScoredTrack {
        double score;
        Track track;
    };

    /// The parts of `track` that the chosen tracks have left, as far as they may be fibres.
    std::vector<ScoredTrack> partsLeftOf(Track track) const {
        std::vector<ScoredTrack> parts;
        std::vector<double> gains;
        gains.reserve(track.size());
        for (TrackSection& section : track) {
            const bool isTaken = runsWithinChosen(section);
            for (int& edge : section.edges)
                edge = edge < 0 || isTaken || isUsed_[edge] ? -1 : edge;
            const bool hasEdge = section.edges[0] >= 0 || section.edges[1] >= 0;
            gains.push_back(isTaken ? -0.5 : section.isSeen() ? 1 : hasEdge ? 0.05 : -0.25);
        }
        // Each part runs from where the sum of the gains is lowest to where it is highest before it falls back.
        for (std::size_t begin = 0; begin < track.size();) {
            std::size_t end = begin;
            double sum = 0;
            double most = 0;
            for (std::size_t i = begin; i < track.size() && sum >= 0; ++i) {
                sum += gains[i];
                if (sum > most) {
                    most = sum;
                    end = i + 1;
                }
            }
            const auto part = std::span(track).subspan(begin, end - begin);
            if (const double score = scoreOf(part, map_); score > 0)
                parts.push_back({score, {part.begin(), part.end()}});
            begin = std::max(end, begin + 1);
        }
        return parts;
    }

    void enqueue(std::vector<ScoredTrack> parts) {
        for (auto& [score, track] : parts) {
            queue_.emplace(score, waiting_.size());
            waiting_.push_back(std::move(track));
        }
    }

    ChosenTracks choose(Progress& progress) {
        ChosenTracks chosen;
        while (!queue_.empty()) {
            progress.check();
            const auto [score, index] = queue_.top();
            queue_.pop();
            Track track = std::move(waiting_[index]);
            if (std::ranges::any_of(track, [&](const TrackSection& section) { return hasLostEdge(section); })) {
                enqueue(partsLeftOf(std::move(track)));
                continue;
            }
            take(track);
            chosen.tracks.push_back(std::move(track));
            chosen.score += score;
        }
        return chosen;
    }

private:
    /// The direction of a section's axis, from 1 to 180 degrees.
    static int directionOf(const TrackSection& section) {
        return 1 +
               cvRound(cv::fastAtan2(static_cast<float>(section.along.y), static_cast<float>(section.along.x))) % 180;
    }

    bool runsWithinChosen(const TrackSection& section) const {
        const cv::Point at(section.centre);
        if (!cv::Rect({}, directions_.size()).contains(at) || directions_(at) == 0)
            return false;
        const int apart = std::abs(directions_(at) - directionOf(section));
        return std::min(apart, 180 - apart) < 8;
    }

    bool hasLostEdge(const TrackSection& section) const {
        return std::ranges::any_of(section.edges,
                                   [&](int edge) { return edge >= 0 && (isUsed_[edge] || runsWithinChosen(section)); });
    }

    /// Marks the points near `point` that belong to the same edge. A track touches only every second one.
    void useEdge(const EdgePoint& point) {
        const cv::Rect near =
            cv::Rect(cv::Point(point.at) - cv::Point(1, 1), cv::Size(3, 3)) & cv::Rect({}, directions_.size());
        for (int y = near.y; y < near.br().y; ++y) {
            for (const int other : std::span(map_.pointAt[y] + near.x, near.width)) {
                if (other >= 0 && map_.points[other].rising.dot(point.rising) > 0.9F)
                    isUsed_[other] = true;
            }
        }
    }

    void take(const Track& track) {
        for (const TrackSection& section : track) {
            if (!section.isSeen())
                continue;
            for (const int edge : section.edges)
                useEdge(map_.points[edge]);
            const cv::Point2d aside = section.across() * (section.width / 2 - 0.5);
            const cv::Point2d back = section.centre - section.along * (trackStep * 0.75);
            const cv::Point2d front = section.centre + section.along * (trackStep * 0.75);
            const std::array<cv::Point, 4> slice{back - aside, back + aside, front + aside, front - aside};
            cv::fillConvexPoly(directions_, slice.data(), slice.size(), directionOf(section));
        }
    }

    const EdgeMap& map_;
    std::vector<bool> isUsed_;
    /// The direction of the chosen track that was last seen at each pixel, or 0.
    cv::Mat1b directions_;
    std::vector<Track> waiting_;
    std::priority_queue<std::pair<double, std::size_t>> queue_;
};

} // namespace

ChosenTracks chooseTracks(const std::vector<Track>& candidates, const EdgeMap& map, Progress& progress) {
    TrackChooser chooser(map);
    std::vector<std::vector<TrackChooser::ScoredTrack>> parts(candidates.size());
    forEachBand(static_cast<int>(parts.size()), 32, progress, [&](int begin, int end) {
        for (int i = begin; i < end; ++i)
            parts[i] = chooser.partsLeftOf(candidates[i]);
    });
    for (auto& some : parts)
        chooser.enqueue(std::move(some));
    return chooser.choose(progress);
}

} // namespace gyxel::measure
