#include "operators/detection/summary/summary.h"

#include <algorithm>
#include <cmath>
#include <map>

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

std::vector<WeightedValue> objectAreas(const cv::Mat& labels, const cv::Mat& region) {
    std::map<int, double> areas;
    for (int y = 0; y < labels.rows; ++y) {
        const int* row = labels.ptr<int>(y);
        for (int begin = 0, end = 0; begin < labels.cols; begin = end) {
            while (end < labels.cols && row[end] == row[begin])
                ++end;
            if (row[begin] == 0)
                continue;
            const auto outside = region.empty() ? 0 : std::count(region.ptr(y) + begin, region.ptr(y) + end, 0);
            if (outside < end - begin)
                areas[row[begin]] += static_cast<double>(end - begin - outside);
        }
    }
    std::vector<WeightedValue> all;
    all.reserve(areas.size());
    for (const auto& [label, area] : areas)
        all.push_back({area});
    return all;
}

} // namespace gyxel::detection
