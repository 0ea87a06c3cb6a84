#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace gyxel::measure {

/// A finite value, how often it occurs, and the summed weight of these occurrences.
struct ValueCount {
    double value = 0;
    std::int64_t count = 1;
    double weight = 1;
};

/// Puts counts in order of value, one for each value. The functions below want them so.
std::vector<ValueCount> merged(std::vector<ValueCount> counts);

/// 0.3 and not 0.30000000000000004, so that a value of 0.3 falls in the bin that starts there.
double asDecimal(double value);

/// What is left open is chosen to suit the values.
struct Binning {
    std::optional<int> count;
    std::optional<double> min;
    std::optional<double> max;
};

/// Holds the values `from` ≤ v < `to`; the last bin holds `to` as well.
struct HistogramBin {
    double from = 0;
    double to = 0;
    std::int64_t count = 0;
    double weight = 0;
};

/// Bins of one width. Left to itself it takes about 2∛n of them, with round edges; whole numbers get edges at halves,
/// and one bin each where they span at most `maxUnitBins`. Values beyond given bounds are left out.
std::vector<HistogramBin> binned(const std::vector<ValueCount>& counts, const Binning& binning, int maxUnitBins);

/// NaN stands for what no value defines: all but `count` and `sum` without values, and the deviation of one.
struct SampleSummary {
    std::int64_t count = 0;
    double sum = 0;
    double mean = 0;
    /// With n − 1 in the denominator.
    double deviation = 0;
    double min = 0;
    /// Quantiles are interpolated between the two nearest ranks, as in R and NumPy.
    double lowerQuartile = 0;
    double median = 0;
    double upperQuartile = 0;
    double max = 0;
};

SampleSummary summarized(const std::vector<ValueCount>& counts);

} // namespace gyxel::measure
