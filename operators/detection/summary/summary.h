#pragma once

#include <opencv2/core/mat.hpp>

#include <vector>

namespace gyxel::detection {

struct WeightedValue {
    double value = 0;
    double weight = 1;
};

/// The value at which half of the weight is reached, or the mean of two that meet exactly there. NaN if there is none.
double weightedMedian(std::vector<WeightedValue> values);

/// For each object of int32 `labels` that has a pixel in `region`, how many it has there. An empty region is the page.
std::vector<WeightedValue> objectAreas(const cv::Mat& labels, const cv::Mat& region);

} // namespace gyxel::detection
