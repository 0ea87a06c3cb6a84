#pragma once

#include <algorithm>
#include <cmath>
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

/// Sorts the entries by value, and merges those with equal values. The functions below need their input in this form.
std::vector<ValueCount> merged(std::vector<ValueCount> counts);

/// Rounds to 15 digits, so that a bin starts at 0.3 and not at 0.30000000000000004, and holds the value 0.3.
double asDecimal(double value);

/// A field without a value is chosen from the data.
struct Binning {
    std::optional<int> count;
    std::optional<double> min;
    std::optional<double> max;

    bool takes(double value) const { return value >= min.value_or(-HUGE_VAL) && value <= max.value_or(HUGE_VAL); }
};

/// Whether `value` is a whole number whose halves a double still holds.
inline bool isSmallInteger(double value) {
    return std::abs(value) < 1e14 && value == static_cast<double>(static_cast<std::int64_t>(value));
}

/// What the choice of bins needs to know of some finite values.
struct ValueSpan {
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    std::int64_t count = 0;
    bool areIntegers = true;

    void add(double value, std::int64_t times = 1) { add({value, value, times, isSmallInteger(value)}); }
    void add(const ValueSpan& other) {
        *this = {std::min(least, other.least), std::max(most, other.most), count + other.count,
                 areIntegers && other.areIntegers};
    }
};

/// Holds the values `from` ≤ v < `to`; the last bin holds `to` as well.
struct HistogramBin {
    double from = 0;
    double to = 0;
    std::int64_t count = 0;
    double weight = 0;
};

/// Bins of equal width. By default there are about 2∛n, with round edges. Whole numbers that span at most `maxUnitBins`
/// get one bin each, with edges at halves.
std::vector<HistogramBin> emptyBins(const ValueSpan& span, const Binning& binning, int maxUnitBins);

/// The index of the bin that holds `value`, searched from the bin `guess`.
inline std::size_t binOf(double value, const std::vector<HistogramBin>& bins, std::size_t guess) {
    while (guess > 0 && value < bins[guess - 1].to)
        --guess;
    while (guess + 1 < bins.size() && value >= bins[guess].to)
        ++guess;
    return guess;
}

/// Counts the values in their `emptyBins`. Values beyond the given bounds are left out.
std::vector<HistogramBin> binned(const std::vector<ValueCount>& counts, const Binning& binning, int maxUnitBins);

/// Without values, all fields except `count` and `sum` are NaN. With one value, `deviation` is NaN.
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

/// The same for orientations in degrees, which repeat every 180 (Mardia and Jupp 2000, §2.2 and 2.3). `mean` is the
/// circular mean in (−90, 90], and `deviation` the circular one. For range and quartiles, each angle is taken within 90
/// of the mean. If no direction is preferred at all, mean and deviation are NaN.
SampleSummary summarizedOrientations(std::vector<ValueCount> counts);

} // namespace gyxel::measure
