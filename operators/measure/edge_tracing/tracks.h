#pragma once

#include "operators/measure/edge_tracing/edge_map.h"

#include <array>
#include <span>

namespace gyxel::measure {

/// The distance between the sections of a track, in pixels.
inline constexpr double trackStep = 2;

/// The least length over which both edges of a track are seen, in pixels.
inline constexpr double shortestTrack = 6;

/// A cut across a fibre. Where an edge is hidden, the course of the fibre so far stands in for it.
struct TrackSection {
    cv::Point2d centre;
    /// A unit vector.
    cv::Point2d along;
    double width = 0;
    /// The points of its two edges in the `EdgeMap`; −1 for an edge that is not seen.
    std::array<int, 2> edges{-1, -1};

    bool isSeen() const { return edges[0] >= 0 && edges[1] >= 0; }
    cv::Point2d across() const { return {-along.y, along.x}; }
};

using Track = std::vector<TrackSection>;

/// Follows every pair of edges that face each other across a bright band, up to `widest` pixels apart. A Kalman filter
/// predicts direction, curvature and width, so that a track passes under other fibres. Many tracks are false, or
/// repeat others.
std::vector<Track> followEdgePairs(const EdgeMap& map, double widest, Progress& progress);

/// `track` from its other end.
Track reversed(Track track);

/// The slope of the fainter edge where it is clear: the upper quartile over the sections that are seen. There must be
/// one.
double edgeStrength(std::span<const TrackSection> track, const EdgeMap& map);
/// The median value on the centre line, over the sections that are seen.
double centreValue(std::span<const TrackSection> track, const EdgeMap& map);
double trackWidth(std::span<const TrackSection> track);
/// The length over which both edges are seen.
double seenLength(std::span<const TrackSection> track);

} // namespace gyxel::measure
