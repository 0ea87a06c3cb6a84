#include "operators/common/quantile.h"

#include <algorithm>
#include <cmath>

namespace gyxel {

float quantile(std::vector<float> values, double share) {
    if (values.empty())
        return 0;
    const auto nth = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
    std::ranges::nth_element(values, nth);
    return *nth;
}

double rankedValue(std::vector<double> values, double share) {
    if (values.empty())
        return 0;
    const auto nth = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
    std::ranges::nth_element(values, nth);
    return *nth;
}

} // namespace gyxel
