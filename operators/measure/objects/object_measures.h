#pragma once

#include "core/base/progress.h"

#include <opencv2/core/mat.hpp>

#include <cstdint>
#include <unordered_set>
#include <vector>

namespace gyxel::measure {

/// The measures of one object. Lengths are calibrated; docs/measures.md gives the definitions.
struct ObjectMeasures {
    int label = 0;
    std::int64_t pixels = 0;
    double area = 0;
    double perimeter = 0;
    double x = 0;
    double y = 0;
    double equivalentDiameter = 0;
    double majorAxis = 0;
    double minorAxis = 0;
    double orientation = 0;
    double feretMax = 0;
    double feretMin = 0;
    double circularity = 0;
    double solidity = 0;
    int holes = 0;
    double inscribedRadius = 0;
    bool touchesBorder = false;
    /// These ignore NaN pixels. They are NaN if all pixels are NaN, or if there is no intensity image.
    double mean = 0;
    double min = 0;
    double max = 0;
    double sum = 0;
    double median = 0;
    /// With n − 1 in the denominator; 0 for one pixel.
    double deviation = 0;
};

/// Fills the fields from `mean` on, from the intensities of an object's pixels.
void setIntensities(std::vector<double> values, ObjectMeasures& object);

/// Measures each non-zero label of the int32 `labels`, in ascending order and in linear time. `intensity` is empty, or
/// has one channel and the same size. Other labels and the outside of the image count as background.
std::vector<ObjectMeasures> measureObjects(const cv::Mat& labels, const cv::Mat& intensity, cv::Size2d pixel,
                                           Progress& progress);

/// The int32 `labels`, with every label that is not in `kept` set to 0.
cv::Mat keepLabels(const cv::Mat& labels, const std::unordered_set<int>& kept, Progress& progress);

} // namespace gyxel::measure
