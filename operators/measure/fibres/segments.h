#pragma once

#include "operators/measure/strands/sections.h"

namespace gyxel::measure {

/// Where a segment stops, and how it would go on.
struct SegmentEnd {
    cv::Point2d at;
    /// Of unit length.
    cv::Point2d outward;
    double width = 0;
};

/// The part of a strand that shows a fibre undisturbed: clear of its junctions, and short of its tips, where a
/// skeleton bends into a corner. Empty if nothing is left of the strand.
struct Segment {
    std::vector<CrossSection> sections;
    /// As the strand's.
    std::array<SegmentEnd, 2> ends;
    /// The median, in pixels.
    double width = 0;

    bool empty() const { return sections.empty(); }
};

/// Of at least one section.
double medianWidth(std::span<const CrossSection> sections);

/// One for each strand.
std::vector<Segment> segmentsOf(const cv::Mat& mask, const StrandNetwork& network, Progress& progress);

} // namespace gyxel::measure
