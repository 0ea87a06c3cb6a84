#pragma once

#include "operators/measure/fibres/segments.h"

namespace gyxel::measure {

/// Which segments continue each other.
struct Continuations {
    /// For each end of a strand, the end at which its fibre goes on, or −1.
    std::vector<int> partner;
    /// For each strand, whether a fibre runs over it between two others, as where two fibres overlap for a while.
    std::vector<bool> isOverlap;
    /// For each node, whether a fibre runs through it.
    std::vector<bool> isPassed;
};

/// Pairs ends that the skeleton connects, best first: by how little the fibre would turn, step aside and change its
/// width. The way between them must stay in the mask, and turn by at most `maxBend` radians.
Continuations continueThroughCrossings(const cv::Mat& mask, const StrandNetwork& network,
                                       const std::vector<Segment>& segments, double maxBend, Progress& progress);

/// The smooth way between two ends, without these, at steps of about a pixel.
std::vector<Vertex> bridgeBetween(const SegmentEnd& from, const SegmentEnd& to);

} // namespace gyxel::measure
