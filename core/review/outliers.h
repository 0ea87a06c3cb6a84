#pragma once

#include <optional>
#include <vector>

namespace gyxel {

/// Where the values of one measure usually lie.
struct UsualRange {
    double median = 0;
    double tolerance = 0;

    /// How many tolerances `value` lies from the median. Above 1 it is an outlier.
    double scoreOf(double value) const;
};

/// The tolerance is 3.5 deviations, estimated from the median absolute deviation (Iglewicz and Hoaglin 1993), so that
/// outliers cannot hide each other. It is at least a quarter of the median, or else very even values would make a
/// trifle stand out. The deviation of counts is at least Poisson's. Unset for fewer than 5 values.
std::optional<UsualRange> usualRangeOf(const std::vector<double>& values, bool areCounts);

} // namespace gyxel
