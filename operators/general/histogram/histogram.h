#pragma once

#include "core/base/progress.h"
#include "core/values/image.h"

#include <algorithm>
#include <vector>

namespace gyxel::general {

/// How often each value occurs, from the least finite sample to the greatest, over all channels and pages.
struct ValueCounts {
    /// A bin holds a single value if the samples are integers and span no more than `mostBins`.
    ValueCounts(const Image& image, int mostBins, Progress& progress);

    /// For floats, a bin includes its upper bound but not its lower bound.
    int binOf(double value) const {
        const int bins = static_cast<int>(counts.size());
        const double place = width > 0 ? std::clamp<double>((value - least) / width, 0, bins) : 0;
        const int whole = static_cast<int>(place);
        return std::clamp(!integers && whole == place ? whole - 1 : whole, 0, bins - 1);
    }
    /// The highest value that falls into a bin.
    double top(int bin) const;
    /// The top of the first bin at which the running count reaches `share` of the samples.
    double quantile(double share) const;

    std::vector<double> counts;
    double least = 0;
    double width = 1;
    bool integers = true;
};

} // namespace gyxel::general
