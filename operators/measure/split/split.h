#pragma once

#include "core/base/progress.h"

#include <opencv2/core/mat.hpp>

#include <array>
#include <string_view>
#include <vector>

namespace gyxel::measure {

/// What weighed most for a neck's cut (the first three), or against it.
enum class NeckReason {
    Narrow,
    Notched,
    Rounder,
    TooWide,
    NotNotched,
    NoRounder,
    TooSmall,
    OnlyALink,
    SensitivityTooLow,
    JoinedElsewhere
};

/// A few words for the user.
std::string_view describe(NeckReason reason);

/// A place where an object might be cut. Lengths are in pixels.
struct Neck {
    /// The ends of the cut: on the outline, or where three cuts meet.
    cv::Point2d from;
    cv::Point2d to;
    /// By how much the radius at the neck falls short of the smaller of the radii on its two sides.
    double depth = 0;
    /// From 0 to 1. The neck is cut if this exceeds 1 − sensitivity.
    double confidence = 0;
    bool cut = false;
    NeckReason reason = NeckReason::JoinedElsewhere;
    /// Of the objects on its two sides, the lower first; equal unless it is cut.
    std::array<int, 2> labels{};
};

struct SplitObjects {
    /// int32, numbered in raster order of first pixels. Every object pixel has a label, and each label is connected.
    cv::Mat labels;
    /// In raster order of their middles. Of those left uncut, only the ones that narrow the object or came near a cut.
    std::vector<Neck> necks;
};

/// Cuts the 8-connected objects of a uint8 mask at their necks, along straight lines.
///
/// Necks are the saddles of the distance map (Thiel 1994, §8.4.1), found here as locally shortest chords, and the
/// chords between concave points that face each other. Each is weighed by its width against the radii on both sides,
/// the notches at its ends, and how much closer to ellipses the parts are than the whole. `sensitivity` runs from 0,
/// which cuts nothing, to 1. The frame is background. Costs one distance map, plus time in step with the outlines.
SplitObjects splitObjects(const cv::Mat& mask, double sensitivity, Progress& progress);

} // namespace gyxel::measure
