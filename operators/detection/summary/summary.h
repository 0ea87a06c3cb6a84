#pragma once

#include <vector>

namespace gyxel::detection {

struct WeightedValue {
    double value = 0;
    double weight = 1;
};

/// The value at which half of the weight is reached, or the mean of two that meet exactly there. NaN if there is none.
double weightedMedian(std::vector<WeightedValue> values);

} // namespace gyxel::detection
