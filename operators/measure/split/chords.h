#pragma once

#include "operators/measure/split/notches.h"

namespace gyxel::measure {

/// A straight line through an object, between two outline points.
struct Chord {
    int from = 0;
    int to = 0;
};

/// Where objects might be cut: from each notch to the notches that face it, and across the saddle of the distance map
/// next to it, which is a chord of locally least length. No two chords cross or nearly coincide; of two that would,
/// the shorter one with the sharper notches stays.
std::vector<Chord> findChords(const cv::Mat& mask, const Outlines& outlines, const std::vector<Notch>& notches,
                              Progress& progress);

} // namespace gyxel::measure
