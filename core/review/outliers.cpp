#include "core/review/outliers.h"

#include "core/summary/column_numbers.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gyxel {

double UsualRange::scoreOf(double value) const {
    return value == median ? 0 : std::abs(value - median) / tolerance;
}

std::optional<UsualRange> usualRangeOf(const std::vector<double>& values, bool areCounts) {
    if (values.size() < 5)
        return std::nullopt;
    const double median = medianOfNumbers(values);
    std::vector<double> distances(values.size());
    std::ranges::transform(values, distances.begin(), [&](double value) { return std::abs(value - median); });
    const auto count = static_cast<double>(values.size());
    // The last factor corrects small samples (Croux and Rousseeuw 1992).
    double deviation = 1.4826 * medianOfNumbers(distances) * count / (count - 0.8);
    // Where most values are equal, the mean absolute deviation serves.
    if (deviation == 0)
        deviation = 1.2533 * std::accumulate(distances.begin(), distances.end(), 0.0) / count;
    if (areCounts)
        deviation = std::max(deviation, std::sqrt(std::max(median, 1.0)));
    return UsualRange{median, std::max(3.5 * deviation, std::abs(median) / 4)};
}

} // namespace gyxel
