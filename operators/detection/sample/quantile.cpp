#include "operators/detection/sample/quantile.h"

#include <algorithm>
#include <cmath>

namespace gyxel::detection {

float quantile(std::vector<float> values, double share) {
    if (values.empty())
        return 0;
    const auto nth = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
    std::ranges::nth_element(values, nth);
    return *nth;
}

} // namespace gyxel::detection
