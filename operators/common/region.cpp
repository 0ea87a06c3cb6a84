#include "operators/common/region.h"

#include "core/values/region_shapes.h"
#include "operators/common/region_runs.h"

#include <algorithm>

namespace gyxel {

std::vector<std::size_t> regionsOnPage(const Regions& regions, const Call& call, const Image& image) {
    return regionsOnPage(regions, call.page().axes ? *call.page().axes : image.axes(), call.page().index);
}

cv::Mat regionMask(const Call& call, std::size_t input) {
    if (!call.has(input))
        return {};
    const auto* regions = as<Regions>(call.value(input));
    if (!regions) {
        call.requireSameSize(0, input);
        return call.pixels(input);
    }
    cv::Mat mask = zeroPixels(call.image().size(), CV_8U);
    const std::vector<std::size_t> indices = regionsOnPage(*regions, call, call.image());
    bool coversPixels = false;
    bool hasArea = false;
    for (const std::size_t index : indices) {
        hasArea = hasArea || enclosesArea(regions->items[index]);
        forEachRun(regions->items[index], mask.size(), call.progress(), [&](int y, int begin, int end) {
            std::fill(mask.ptr(y) + begin, mask.ptr(y) + end, 255);
            coversPixels = true;
        });
    }
    const auto warn = [&](std::string sentence) { call.diagnostics().warn({std::move(sentence), {}}); };
    if (indices.empty())
        warn("No region lies on this page, so nothing is measured. Draw one here, or give the regions no position.");
    else if (!coversPixels)
        warn("The regions lie outside the image, so nothing is measured. Use regions that were drawn on this image.");
    else if (!hasArea)
        warn("The regions are lines or points, so almost nothing is measured. Draw a shape that encloses an area.");
    return mask;
}

} // namespace gyxel
