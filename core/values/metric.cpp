#include "core/values/metric.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <array>
#include <cmath>

namespace gyxel {
namespace {

constexpr std::array<std::array<int, 2>, 13> thielsPoints{
    {{1, 0}, {1, 1}, {2, 1}, {3, 1}, {3, 2}, {4, 1}, {4, 3}, {5, 1}, {5, 2}, {5, 3}, {6, 1}, {5, 4}, {6, 5}}};

} // namespace

std::string_view name(Border border) {
    return border == Border::Background ? "background" : "ignore";
}

Metric Metric::parse(std::string_view text) {
    Metric metric;
    metric.text_ = lowerCase(trim(text));
    if (metric.text_ == "squared" || metric.text_ == "euclidean") {
        metric.family_ = metric.text_ == "squared" ? Family::Squared : Family::Euclidean;
        return metric;
    }
    const auto weights = splitText(metric.text_ == "d4" ? "1" : metric.text_ == "d8" ? "1-1" : metric.text_, '-');
    for (std::size_t i = 0; i < weights.size(); ++i) {
        const auto weight = parseInteger(weights[i]);
        if (!weight || i >= thielsPoints.size() || *weight < (i == 0 ? 1 : 0) || *weight > 65535)
            throw UsageError("'" + std::string(text) +
                             "' is no metric; write d4, d8, squared, or weights as in 5-7-11");
        if (*weight == 0)
            continue;
        const auto [x, y] = thielsPoints[i];
        metric.steps_.push_back({x, y, static_cast<int>(*weight)});
        if (x != y)
            metric.steps_.push_back({y, x, static_cast<int>(*weight)});
    }
    return metric;
}

double Metric::length(double raw) const {
    if (family_ == Family::Chamfer)
        return raw / steps_.front().weight;
    return family_ == Family::Squared ? std::sqrt(raw) : raw;
}

} // namespace gyxel
