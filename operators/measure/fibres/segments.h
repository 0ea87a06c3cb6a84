#pragma once

#include "operators/measure/strands/sections.h"

namespace gyxel::measure {

/// The position, direction and width of a segment at one end.
struct SegmentEnd {
    cv::Point2d at;
    /// A unit vector.
    cv::Point2d outward;
    double width = 0;
};

/// The part of a strand that is away from its junctions and from its tips, where a skeleton bends into a corner. It is
/// empty if nothing is left of the strand.
struct Segment {
    std::vector<CrossSection> sections;
    /// In the order of the ends of the strand.
    std::array<SegmentEnd, 2> ends;
    /// The median, in pixels.
    double width = 0;

    bool empty() const { return sections.empty(); }
};

/// `sections` must not be empty.
double medianWidth(std::span<const CrossSection> sections);

/// Returns one segment for each strand.
std::vector<Segment> segmentsOf(const cv::Mat& mask, const StrandNetwork& network, Progress& progress);

} // namespace gyxel::measure
