#pragma once

#include <vector>

namespace gyxel {

// Both give one of the values, without interpolation, or 0 if there are none. Linear time.

/// The value whose rank is nearest to `share` of the way from the least to the greatest.
float quantile(std::vector<float> values, double share);

/// The value that has `share` of all values below it, rounded down. `share` is less than 1.
double rankedValue(std::vector<double> values, double share = 0.5);

} // namespace gyxel
