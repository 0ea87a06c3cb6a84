#pragma once

#include "core/base/progress.h"
#include "operators/measure/shapes/moments.h"

#include <opencv2/core/mat.hpp>

#include <cstdint>
#include <vector>

namespace gyxel::measure {

/// All that is measured of one label. Lengths are calibrated; docs/measures.md gives the definitions.
struct ObjectMeasures {
    int label = 0;
    std::int64_t pixels = 0;
    double area = 0;
    double perimeter = 0;
    double x = 0;
    double y = 0;
    double equivalentDiameter = 0;
    MomentEllipse ellipse;
    double feretMax = 0;
    double feretMin = 0;
    double circularity = 0;
    double solidity = 0;
    int holes = 0;
    double inscribedRadius = 0;
    bool touchesBorder = false;
    /// Over the pixels that hold a number; NaN if none does, or without an intensity image.
    double mean = 0;
    double min = 0;
    double max = 0;
};

/// One entry for each non-zero value of the int32 `labels`, in order of value. `intensity` is empty, or one channel of
/// the same size. Other labels and everything outside the frame are background to a label. Linear in the pixels, for
/// any number of labels and any values.
std::vector<ObjectMeasures> measureObjects(const cv::Mat& labels, const cv::Mat& intensity, cv::Size2d pixel,
                                           Progress& progress);

} // namespace gyxel::measure
