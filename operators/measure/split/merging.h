#pragma once

#include "operators/common/disjoint_sets.h"
#include "operators/measure/shapes/moments.h"
#include "operators/measure/split/pieces.h"
#include "operators/measure/split/split.h"

namespace gyxel::measure {

/// The shape of a piece, or of several merged pieces.
struct PartShape {
    SecondMoments moments;
    /// The greatest value of the mask's distance map in it, in pixels.
    double radius = 0;
    int outlinePoints = 0;

    void add(const PartShape& other);
};

/// A mask that is cut at every candidate neck, with the shape of each piece.
struct Oversegmentation {
    /// These count as object in all the other members.
    std::vector<cv::Point> pinholes;
    Outlines outlines;
    std::vector<Chord> chords;
    Pieces pieces;
    std::vector<PartShape> shapes;
    cv::Mat squaredDistances;
};

Oversegmentation oversegment(const cv::Mat& given, Progress& progress);

/// What the score of a chord between two parts is computed from.
struct NeckFeatures {
    /// The logarithm of the smaller part's radius over the radius at the neck.
    double narrowness = 0;
    /// The sum and the minimum of the outline's concavity at the two ends, in radians.
    double concavitySum = 0;
    double concavityMin = 0;
    /// The logarithm of how much better ellipses fit the two parts than their union.
    double roundness = 0;
    /// The radius of a disc with the area of the smaller part.
    double smallerRadius = 0;
};

/// Both parts must have pixels.
NeckFeatures neckFeatures(const Outlines& outlines, Chord chord, const PartShape& a, const PartShape& b);

/// Region merging: removes the cut with the lowest score until all exceed the threshold that `sensitivity` sets.
/// Returns one neck for each chord, without labels. `parts` starts with a set for each piece, and records the merges.
std::vector<Neck> mergePieces(const Oversegmentation& cut, const NeckWeights& weights, double sensitivity,
                              DisjointSets& parts, Progress& progress);

} // namespace gyxel::measure
