#pragma once

#include <algorithm>
#include <vector>

namespace gyxel::detection {

/// The value below which `share` of `values` lie; 0 if there are none.
inline float quantile(std::vector<float> values, double share) {
    if (values.empty())
        return 0;
    const auto nth = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1) + 0.5);
    std::ranges::nth_element(values, nth);
    return *nth;
}

} // namespace gyxel::detection
