#pragma once

#include "core/base/progress.h"
#include "core/values/graph.h"

namespace gyxel::measure {

/// The conduction between electrodes on two opposite sides of the image.
struct Conduction {
    /// Relative to an image that is all solid. Exactly 0 if the solid does not connect the electrodes.
    double conductivity = 0;
    /// The mean length of the current's path, divided by the distance between the electrodes. NaN without a current.
    double tortuosity = 0;
};

struct SolidConduction {
    Conduction alongX;
    Conduction alongY;
    /// The network that was solved.
    Graph skeleton;
};

/// Models the skeleton of the non-zero pixels as a network of resistors. The conductance of each step is its width
/// divided by its length. Each solid pixel on an electrode is connected to the nearest disc of its object's skeleton.
/// The model is close for walls and struts, and rough for a bulky solid. Thiel 1994, §8.4.2.
SolidConduction conductionOf(const cv::Mat& solid, cv::Size2d pixel, Progress& progress);

/// Returns `solid` with a wall `thickness` pixels thick across each neck that `splitObjects` cuts between its pores.
/// These walls represent the walls above and below a section.
cv::Mat withNecksClosed(const cv::Mat& solid, double sensitivity, int thickness, Progress& progress);

} // namespace gyxel::measure
