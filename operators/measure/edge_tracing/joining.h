#pragma once

#include "operators/measure/edge_tracing/tracks.h"

namespace gyxel::measure {

/// Cuts the tracks that change fibres, and joins those that continue each other, the best match first. The path between
/// two ends must turn by at most `maxBend` radians, and must not cross the background.
std::vector<Track> joinTracks(const std::vector<Track>& chosen, const EdgeMap& map, double maxBend, Progress& progress);

/// Where the fibre ends beyond the last section of `track`: at the background, at the frame, or else under another.
cv::Point2d tipAfter(const Track& track, const EdgeMap& map);

} // namespace gyxel::measure
