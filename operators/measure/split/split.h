#pragma once

#include "core/base/progress.h"
#include "operators/measure/split/neck_weights.h"

#include <opencv2/core/mat.hpp>

#include <array>
#include <string_view>
#include <vector>

namespace gyxel::measure {

/// The strongest argument for cutting a neck (the first four), or against it.
enum class NeckReason {
    Narrow,
    Notched,
    Rounder,
    DarkLine,
    TooWide,
    NotNotched,
    NoRounder,
    TooSmall,
    OnlyALink,
    SensitivityTooLow,
    JoinedElsewhere
};

/// The text of the `reason` column.
std::string_view describe(NeckReason reason);

/// A place where an object might be cut. Lengths are in pixels.
struct Neck {
    /// The ends of the cut: on the outline, or where three cuts meet.
    cv::Point2d from;
    cv::Point2d to;
    /// The smaller of the radii on its two sides, minus the radius at the neck. Its unit is the shorter side
    /// of a pixel.
    double depth = 0;
    /// From 0 to 1. The neck is cut if this exceeds 1 − sensitivity.
    double confidence = 0;
    bool cut = false;
    NeckReason reason = NeckReason::JoinedElsewhere;
    /// The labels on its two sides, the lower first. They are equal unless the neck is cut.
    std::array<int, 2> labels{};
};

struct SplitObjects {
    /// int32, numbered in raster order of first pixels. Every object pixel has a label, and each label is connected.
    cv::Mat labels;
    /// In raster order of their midpoints. An uncut neck is listed only if it narrows the object or was nearly cut.
    std::vector<Neck> necks;
};

/// Cuts the 8-connected objects of a uint8 mask at their necks, along straight lines.
///
/// Candidate necks are the saddles of the distance map (Thiel 1994, §8.4.1) and the chords between concave points that
/// face each other. All are cut first, and region merging then removes those with a low score. `sensitivity` runs from
/// 0, which cuts nothing, to 1. The outside of the image is background. The cost is one distance map, plus time
/// proportional to the length of the outlines.
///
/// Only the proportions of `pixel` count. A mask of oblong pixels is first stretched to square ones, up to 16 times.
///
/// `intensity` is a grey image of the size of the mask, or empty. A neck is more likely cut if it lies nearer to the
/// background's value than the parts beside it.
SplitObjects splitObjects(const cv::Mat& mask, cv::Size2d pixel, double sensitivity, Progress& progress,
                          const NeckWeights& weights = objectNeckWeights, const cv::Mat& intensity = {});

} // namespace gyxel::measure
