#pragma once

#include "operators/measure/edge_tracing/tracks.h"

namespace gyxel::measure {

struct ChosenTracks {
    /// The best first. No two share an edge, or run within each other.
    std::vector<Track> tracks;
    /// The sum of their scores.
    double score = 0;
};

/// Takes the fibres off a mat from the top. The track with the longest and strongest edges is chosen first, and those
/// that are left lose the edges that it has used. A track's score is the slope of its fainter edge, summed along its
/// length. It falls if a dark line runs inside the track, as between two fibres that lie side by side.
ChosenTracks chooseTracks(const std::vector<Track>& candidates, const EdgeMap& map, Progress& progress);

} // namespace gyxel::measure
