#include "operators/general/intensity/histogram.h"

#include "core/base/parallel.h"
#include "operators/common/samples.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numeric>
#include <span>

namespace gyxel {

ValueCounts::ValueCounts(const cv::Mat& pixels, int mostBins, Progress& progress) : integers(pixels.depth() != CV_32F) {
    const cv::Mat samples = pixels.reshape(1);
    const ValueRange range = finiteRange(samples);
    least = range.least;
    width = integers ? std::ceil((range.span() + 1) / mostBins) : range.span() / mostBins;
    counts.resize(integers ? static_cast<std::size_t>(range.span() / width) + 1 : width > 0 ? mostBins : 1);
    // Enough for counting to outweigh adding up the bands.
    constexpr int bandSamples = 1 << 18;
    std::mutex guard;
    visitSamples(samples, [&]<class T>(T) {
        // Narrow samples are counted by value, and binned afterwards.
        constexpr bool byValue = sizeof(T) <= 2;
        forEachBand(samples.rows, bandSamples / samples.cols, progress, [&](int begin, int end) {
            std::vector<std::uint32_t> tally(byValue ? static_cast<std::size_t>(range.most) + 1 : counts.size());
            for (int y = begin; y < end; ++y) {
                for (const T sample : std::span(samples.ptr<T>(y), samples.cols)) {
                    if constexpr (byValue)
                        ++tally[sample];
                    else if (std::isfinite(sample))
                        ++tally[binOf(sample)];
                }
            }
            const std::scoped_lock lock(guard);
            for (int i = 0; i < std::ssize(tally); ++i)
                counts[byValue ? binOf(i) : i] += tally[i];
        });
    });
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
