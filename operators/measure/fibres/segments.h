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

double medianWidth(std::span<const CrossSection> sections);

/// The sections of a segment that run from edge to edge inside the image. This includes those on the shoulders of a
/// bead, which are longer than the inscribed disc is wide.
std::vector<CrossSection> wholeSections(const Segment& segment, const cv::Mat& mask);

/// Returns one segment for each strand.
std::vector<Segment> segmentsOf(const cv::Mat& mask, const StrandNetwork& network, Progress& progress);

} // namespace gyxel::measure
