#include "operators/common/region.h"

#include "core/values/region_shapes.h"
#include "operators/common/region_runs.h"

#include <algorithm>

namespace gyxel {
namespace {

/// Paints regions into masks, and keeps track of what deserves a warning.
class RegionPainter {
public:
    explicit RegionPainter(const Call& call) : call_(call) {}

    cv::Mat paint(const Regions& regions, const std::vector<std::size_t>& indices) {
        cv::Mat mask = zeroPixels(call_.image().size(), CV_8U);
        for (const std::size_t index : indices) {
            hasRegions_ = true;
            hasArea_ = hasArea_ || enclosesArea(regions.items[index]);
            forEachRun(regions.items[index], mask.size(), call_.progress(), [&](int y, int begin, int end) {
                std::fill(mask.ptr(y) + begin, mask.ptr(y) + end, 255);
                coversPixels_ = true;
            });
        }
        return mask;
    }

    void warnIfEmpty() const {
        const auto warn = [&](std::string sentence) { call_.diagnostics().warn({std::move(sentence), {}}); };
        if (!hasRegions_)
            warn(
                "No region lies on this page, so nothing is measured. Draw one here, or give the regions no position.");
        else if (!coversPixels_)
            warn("The regions lie outside the image, so nothing is measured. Use regions that were drawn on this "
                 "image.");
        else if (!hasArea_)
            warn("The regions are lines or points, so almost nothing is measured. Draw a shape that encloses an area.");
    }

private:
    const Call& call_;
    bool hasRegions_ = false;
    bool coversPixels_ = false;
    bool hasArea_ = false;
};

} // namespace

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
    RegionPainter painter(call);
    cv::Mat mask = painter.paint(*regions, regionsOnPage(*regions, call, call.image()));
    painter.warnIfEmpty();
    return mask;
}

Voxels regionVoxels(const Call& call, std::size_t input) {
    if (!call.has(input))
        return {};
    const auto* regions = as<Regions>(call.value(input));
    if (!regions) {
        call.requireSameSize(0, input);
        return Voxels(call.image(input));
    }
    const Axes& axes = *call.page().axes;
    RegionPainter painter(call);
    std::vector<cv::Mat> slices;
    std::vector<std::size_t> previous;
    for (int z = 0; z < axes.slices; ++z) {
        std::vector<std::size_t> indices = regionsOnPage(*regions, axes, call.page().index + z * axes.channelCount());
        slices.push_back(z > 0 && indices == previous ? slices.back() : painter.paint(*regions, indices));
        previous = std::move(indices);
    }
    painter.warnIfEmpty();
    return Voxels(std::move(slices));
}

} // namespace gyxel
