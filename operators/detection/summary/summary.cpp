#include "operators/detection/summary/summary.h"

#include <algorithm>
#include <cmath>

namespace gyxel::detection {

double weightedMedian(std::vector<WeightedValue> values) {
    std::erase_if(values, [](const WeightedValue& each) { return std::isnan(each.value) || !(each.weight > 0); });
    std::ranges::stable_sort(values, {}, &WeightedValue::value);
    double left = 0;
    for (const WeightedValue& each : values)
        left += each.weight / 2;
    for (std::size_t i = 0; i < values.size(); ++i) {
        left -= values[i].weight;
        if (left <= 0)
            return left == 0 && i + 1 < values.size() ? (values[i].value + values[i + 1].value) / 2 : values[i].value;
    }
    return NAN;
}

} // namespace gyxel::detection
