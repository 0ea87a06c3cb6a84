#pragma once

#include "core/base/progress.h"
#include "core/values/graph.h"

namespace gyxel::measure {

/// Between electrodes on two opposite sides of the frame.
struct Conduction {
    /// As a share of that of a frame full of solid. Exactly 0 if the solid does not span the frame.
    double conductivity = 0;
    /// The mean length of the current's way over the distance between the electrodes; NaN without a current.
    double tortuosity = 0;
};

struct SolidConduction {
    Conduction alongX;
    Conduction alongY;
    /// The network that was solved.
    Graph skeleton;
};

/// Takes the skeleton of the non-zero pixels as a network of resistors, each step conducting as its cross-section over
/// its length. Each solid pixel on an electrode is wired to the nearest disc of its own object's skeleton.
/// A model: close for walls and struts, rough where the solid is as thick as its pores are wide. Thiel 1994, §8.4.2.
SolidConduction conductionOf(const cv::Mat& solid, cv::Size2d pixel, Progress& progress);

/// `solid` with a wall `thickness` pixels thick across each neck that `splitObjects` cuts between its pores. Such walls
/// stand for those above and below a section.
cv::Mat withNecksClosed(const cv::Mat& solid, double sensitivity, int thickness, Progress& progress);

} // namespace gyxel::measure
