#pragma once

#include <vector>

namespace gyxel::detection {

/// The value below which `share` of `values` lie; 0 if there are none.
float quantile(std::vector<float> values, double share);

} // namespace gyxel::detection
