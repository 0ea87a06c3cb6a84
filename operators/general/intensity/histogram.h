#pragma once

#include "core/values/pixels.h"

#include <vector>

namespace gyxel {

/// How often each value occurs, from the least finite sample to the greatest, over all channels.
struct ValueCounts {
    /// A bin holds a single value if the samples are integers and span no more than `mostBins`.
    ValueCounts(const cv::Mat& pixels, int mostBins);

    int binOf(double value) const;
    /// The highest value that falls into a bin.
    double top(int bin) const;
    /// The least bin's top at or below which `share` of the samples lie.
    double quantile(double share) const;

    std::vector<double> counts;
    double least = 0;
    double width = 1;
    bool integers = true;
};

} // namespace gyxel
