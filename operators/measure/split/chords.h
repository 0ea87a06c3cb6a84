#pragma once

#include "operators/measure/split/notches.h"

namespace gyxel::measure {

/// A straight line through an object, between two outline points.
struct Chord {
    int from = 0;
    int to = 0;
};

/// Finds candidate cuts: from each notch to the notches that face it, and across the nearest saddle of the distance
/// map, which is a chord of locally minimal length. If two chords cross or nearly coincide, only the shorter one with
/// the sharper notches is kept.
std::vector<Chord> findChords(const cv::Mat& mask, const Outlines& outlines, const std::vector<Notch>& notches,
                              Progress& progress);

} // namespace gyxel::measure
