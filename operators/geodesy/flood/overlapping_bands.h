#pragma once

#include "core/base/parallel.h"
#include "core/base/progress.h"
#include "core/values/pixels.h"
#include "operators/common/adjacency.h"

#include <algorithm>

namespace gyxel::geodesy {

/// Runs a filter that looks no more than `reach` rows up and down on bands of rows, so that it uses all threads and
/// stays in the cache. `filter(rows, progress)` filters those rows of `pixels` as if there were no others, and keeps
/// their type. A volume is one band.
template <class Filter>
cv::Mat filterInBands(const cv::Mat& pixels, Adjacency adjacency, int reach, Progress& progress, const Filter& filter) {
    const int height = pixels.rows;
    reach = std::min(reach, height);
    constexpr int fewestPixels = 1 << 16;
    const int grain = std::max(std::min(16 * reach, height / (2 * threadCount())), 5 * reach);
    if (adjacency.isVolume() || 2 * std::max(grain, fewestPixels / pixels.cols) > height)
        return filter(cv::Range(0, height), progress);
    cv::Mat filtered = newPixels(pixels.size(), pixels.type());
    forEachBand(height, std::max(grain, fewestPixels / pixels.cols), progress, [&](int begin, int end) {
        const cv::Range seen(std::max(begin - reach, 0), std::min(end + reach, height));
        Progress part(progress, 1.0 * begin / height, 1.0 * end / height);
        filter(seen, part).rowRange(begin - seen.start, end - seen.start).copyTo(filtered.rowRange(begin, end));
    });
    return filtered;
}

} // namespace gyxel::geodesy
