#include "operators/general/regions/region_labels.h"

#include "core/values/region_shapes.h"
#include "operators/common/region.h"
#include "operators/common/region_runs.h"

#include <algorithm>

namespace gyxel::general {
namespace {

void warnOfMissingPages(const Regions& regions, const Axes& axes, Call& call) {
    std::vector<bool> isOnSomePage(regions.items.size());
    for (int page = 0; page < axes.pageCount(); ++page) {
        call.progress().check();
        for (const std::size_t index : regionsOnPage(regions, axes, page))
            isOnSomePage[index] = true;
    }
    if (const auto missing = std::ranges::count(isOnSomePage, false); missing > 0)
        call.warn("The image lacks the page, channel, slice or frame of " + std::to_string(missing) + " of the " +
                  std::to_string(regions.items.size()) +
                  " regions. Give the whole stack that they were drawn on, or state its axes with set_axes.");
}

} // namespace

cv::Mat regionLabels(const Regions& regions, const Image& like, Call& call) {
    if (call.page().index == 0)
        warnOfMissingPages(regions, call.page().axes ? *call.page().axes : like.axes(), call);
    const std::vector<int> numbers = labelsOf(regions);
    cv::Mat_<int> labels = zeroPixels(like.size(), CV_32S);
    int lost = 0;
    bool overlaps = false;
    for (const std::size_t index : regionsOnPage(regions, call, like)) {
        bool hasPixels = false;
        forEachRun(regions.items[index], like.size(), call.progress(), [&](int y, int begin, int end) {
            hasPixels = true;
            const auto isAnother = [&](int label) { return label != 0 && label != numbers[index]; };
            overlaps = overlaps || std::any_of(labels[y] + begin, labels[y] + end, isAnother);
            std::fill(labels[y] + begin, labels[y] + end, numbers[index]);
        });
        lost += hasPixels ? 0 : 1;
    }
    if (lost > 0)
        call.warn("No pixel of the image lies in " + std::to_string(lost) +
                  " of the regions. Use the image that they were drawn on, at its full size.");
    if (overlaps)
        call.warn("Some regions overlap, and the later one took the shared pixels. To measure each in full, draw them "
                  "from separate files.");
    return labels;
}

} // namespace gyxel::general
