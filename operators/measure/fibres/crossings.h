#pragma once

#include "operators/measure/fibres/segments.h"

namespace gyxel::measure {

/// Which segments continue each other.
struct Continuations {
    /// For each end of a strand, the end at which its fibre continues, or −1.
    std::vector<int> partner;
    /// For each strand, whether it lies between two paired ends, as where two fibres overlap.
    std::vector<bool> isOverlap;
    /// For each node, whether a fibre runs through it.
    std::vector<bool> isPassed;
};

/// Pairs the ends that the skeleton connects, lowest cost first. The cost grows with the turn, the sideways offset and
/// the change of width. The path between the ends must stay in the mask, and turn by at most `maxBend` radians.
Continuations continueThroughCrossings(const cv::Mat& mask, const StrandNetwork& network,
                                       const std::vector<Segment>& segments, double maxBend, Progress& progress);

/// A smooth path between two ends, at steps of about a pixel. The ends are not included.
std::vector<Vertex> bridgeBetween(const SegmentEnd& from, const SegmentEnd& to);

} // namespace gyxel::measure
