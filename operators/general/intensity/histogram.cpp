#include "operators/general/intensity/histogram.h"

#include "operators/general/samples.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gyxel {

ValueCounts::ValueCounts(const cv::Mat& pixels, int mostBins) : integers(pixels.depth() != CV_32F) {
    const cv::Mat samples = pixels.reshape(1);
    const ValueRange range = finiteRange(samples);
    least = range.least;
    width = integers ? std::ceil((range.span() + 1) / mostBins) : range.span() / mostBins;
    counts.resize(integers ? static_cast<std::size_t>(range.span() / width) + 1 : width > 0 ? mostBins : 1);
    visitSamples(samples, [&]<class T>(T) {
        std::vector<std::uint32_t> exact(sizeof(T) <= 2 ? static_cast<std::size_t>(range.most) + 1 : 0);
        for (int y = 0; y < samples.rows; ++y) {
            const T* row = samples.ptr<T>(y);
            for (int x = 0, count = samples.cols; x < count; ++x) {
                if constexpr (sizeof(T) <= 2)
                    ++exact[row[x]];
                else if (std::isfinite(row[x]))
                    ++counts[binOf(row[x])];
            }
        }
        for (std::size_t value = 0; value < exact.size(); ++value)
            counts[binOf(static_cast<double>(value))] += exact[value];
    });
}

int ValueCounts::binOf(double value) const {
    if (width == 0)
        return 0;
    const double bin = integers ? std::floor((value - least) / width) : std::ceil((value - least) / width) - 1;
    return static_cast<int>(std::clamp(bin, 0.0, static_cast<double>(counts.size() - 1)));
}

double ValueCounts::top(int bin) const {
    return least + (bin + 1) * width - (integers ? 1 : 0);
}

double ValueCounts::quantile(double share) const {
    double wanted = share * std::accumulate(counts.begin(), counts.end(), 0.0);
    int bin = 0;
    for (; bin + 1 < std::ssize(counts) && counts[bin] < wanted; ++bin)
        wanted -= counts[bin];
    return top(bin);
}

} // namespace gyxel
