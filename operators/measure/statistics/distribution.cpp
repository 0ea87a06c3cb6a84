#include "operators/measure/statistics/distribution.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <numbers>

namespace gyxel::measure {
namespace {

/// 1, 2 or 5 times a power of ten, near `width`.
double roundWidth(double width) {
    const double power = std::pow(10, std::floor(std::log10(width)));
    const double digit = width / power;
    return power * (digit < 1.5 ? 1 : digit < 3.5 ? 2 : digit < 7.5 ? 5 : 10);
}

std::vector<double> edgesFrom(double first, double width, double count) {
    std::vector<double> edges(static_cast<std::size_t>(count) + 1);
    for (std::size_t i = 0; i < edges.size(); ++i)
        edges[i] = asDecimal((first + static_cast<double>(i)) * width);
    return edges;
}

std::vector<double> binEdges(const ValueSpan& span, const Binning& binning, int maxUnitBins) {
    double least = binning.min.value_or(std::min(span.least, binning.max.value_or(HUGE_VAL)));
    double most = binning.max.value_or(std::max(span.most, least));
    if (!(std::max(-least, most) < 1e300))
        throw Error("the values are too large to bin; give min and max");
    const double wanted =
        binning.count.value_or(std::clamp(static_cast<int>(2 * std::cbrt(static_cast<double>(span.count))), 5, 100));

    if (!binning.count && isSmallInteger(least) && isSmallInteger(most) && most - least < maxUnitBins &&
        span.areIntegers)
        return edgesFrom(least - 0.5, 1, most - least + 1);
    if (const double size = std::max(-least, most); most - least <= std::max(size * 1e-9, 1e-290)) {
        const double margin = size > 1e-280 ? size / 20 : 0.5;
        least -= margin;
        most += margin;
    }
    std::vector<double> edges;
    if (binning.count || binning.min || binning.max) {
        const double width = (most - least) / wanted;
        edges = edgesFrom(least / width, width, wanted);
        edges.front() = least;
        edges.back() = most;
    } else {
        const double width = roundWidth((most - least) / wanted);
        edges = edgesFrom(std::floor(least / width), width, std::floor(most / width) - std::floor(least / width) + 1);
        edges.front() = std::min(edges.front(), least);
        edges.back() = std::max(edges.back(), most);
    }
    return edges;
}

double quantile(const std::vector<ValueCount>& counts, std::int64_t count, double share) {
    const double rank = share * static_cast<double>(count - 1);
    double last = -1;
    for (std::size_t i = 0; i + 1 < counts.size(); ++i) {
        last += static_cast<double>(counts[i].count);
        if (rank < last + 1)
            return std::lerp(counts[i].value, counts[i + 1].value, std::max(rank - last, 0.0));
    }
    return counts.back().value;
}

} // namespace

double asDecimal(double value) {
    return parseReal(formatNumber(value, 15)).value_or(value);
}

std::vector<ValueCount> merged(std::vector<ValueCount> counts) {
    if (!std::ranges::is_sorted(counts, {}, &ValueCount::value))
        std::ranges::stable_sort(counts, {}, &ValueCount::value);
    std::size_t distinct = 0;
    for (const ValueCount entry : counts) {
        if (distinct == 0 || counts[distinct - 1].value != entry.value)
            counts[distinct++] = {entry.value, 0, 0};
        counts[distinct - 1].count += entry.count;
        counts[distinct - 1].weight += entry.weight;
    }
    counts.resize(distinct);
    return counts;
}

std::vector<HistogramBin> emptyBins(const ValueSpan& span, const Binning& binning, int maxUnitBins) {
    if (span.count == 0 && !(binning.min && binning.max))
        return {};
    const std::vector<double> edges = binEdges(span, binning, maxUnitBins);
    std::vector<HistogramBin> bins(edges.size() - 1);
    for (std::size_t i = 0; i < bins.size(); ++i)
        bins[i] = {edges[i], edges[i + 1]};
    return bins;
}

std::vector<HistogramBin> binned(const std::vector<ValueCount>& counts, const Binning& binning, int maxUnitBins) {
    ValueSpan span;
    for (const ValueCount& entry : counts)
        span.add(entry.value, entry.count);
    std::vector<HistogramBin> bins = emptyBins(span, binning, maxUnitBins);
    std::size_t bin = 0;
    for (const ValueCount& entry : counts) {
        if (!binning.takes(entry.value))
            continue;
        bin = binOf(entry.value, bins, bin);
        bins[bin].count += entry.count;
        bins[bin].weight += entry.weight;
    }
    return bins;
}

SampleSummary summarized(const std::vector<ValueCount>& counts) {
    constexpr double none = std::numeric_limits<double>::quiet_NaN();
    if (counts.empty())
        return {0, 0, none, none, none, none, none, none, none};
    SampleSummary summary{.min = counts.front().value, .max = counts.back().value};
    for (const ValueCount& entry : counts) {
        summary.count += entry.count;
        summary.sum += entry.value * static_cast<double>(entry.count);
    }
    const auto count = static_cast<double>(summary.count);
    summary.mean = std::clamp(summary.sum / count, summary.min, summary.max);
    double squares = 0;
    for (const ValueCount& entry : counts)
        squares += (entry.value - summary.mean) * (entry.value - summary.mean) * static_cast<double>(entry.count);
    summary.deviation = count > 1 ? std::sqrt(squares / (count - 1)) : none;
    summary.lowerQuartile = quantile(counts, summary.count, 0.25);
    summary.median = quantile(counts, summary.count, 0.5);
    summary.upperQuartile = quantile(counts, summary.count, 0.75);
    return summary;
}

SampleSummary summarizedOrientations(std::vector<ValueCount> counts) {
    SampleSummary plain = summarized(counts);
    constexpr double turnPerDegree = std::numbers::pi / 90;
    std::complex<double> sum;
    for (const ValueCount& entry : counts)
        sum += std::polar(static_cast<double>(entry.count), std::remainder(entry.value, 180) * turnPerDegree);
    const double agreement = std::min(std::abs(sum) / static_cast<double>(plain.count), 1.0);
    if (counts.empty() || agreement < 1e-9) {
        plain.mean = plain.deviation = NAN;
        return plain;
    }
    const double direction = std::round(std::arg(sum) / turnPerDegree * 1e10) / 1e10;
    // Upright objects should read 90, and not −90.000 by the chance of their last digits.
    const double mean = direction < -89.9995 ? 90 : direction + 0.0;
    for (ValueCount& entry : counts)
        entry.value -= 180 * std::round((entry.value - mean) / 180);
    SampleSummary summary = summarized(merged(std::move(counts)));
    summary.sum = plain.sum;
    summary.mean = mean;
    if (summary.min < summary.max)
        summary.deviation = std::sqrt(2 * std::log(1 / agreement)) / turnPerDegree;
    return summary;
}

} // namespace gyxel::measure
