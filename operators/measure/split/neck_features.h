#pragma once

#include "operators/measure/shapes/moments.h"
#include "operators/measure/split/neck_weights.h"
#include "operators/measure/split/pieces.h"

namespace gyxel::measure {

/// The shape of a piece, or of several merged pieces.
struct PartShape {
    SecondMoments moments;
    /// The greatest value of the mask's distance map in it, in pixels.
    double radius = 0;
    int outlinePoints = 0;
    bool touchesBorder = false;
    /// The sum of the contrast over its pixels.
    double contrast = 0;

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
    /// The intensity after `scaleToContrast` and some smoothing, or empty.
    cv::Mat1f contrast;
};

/// `intensity` is a grey image of the size of the mask, or empty.
Oversegmentation oversegment(const cv::Mat& given, const cv::Mat& intensity, Progress& progress);

/// Scales float32 `values` in place, so that their mean is 0 on the background and 1 on the objects, be they bright or
/// dark. Missing values become 1. False if the two means do not differ.
bool scaleToContrast(cv::Mat values, const cv::Mat& mask);

/// How badly an ellipse fits a region: its area, times the share of its moment ellipse that this area does not fill.
double ellipseMisfit(const SecondMoments& moments);

/// The distance map's value in the middle of a chord. The map measures to background pixel centres.
double saddleRadius(cv::Point2d from, cv::Point2d to);

/// Describes a chord between two parts, which must both have pixels.
NeckFeatures neckFeatures(const Oversegmentation& cut, Chord chord, const PartShape& a, const PartShape& b);

} // namespace gyxel::measure
