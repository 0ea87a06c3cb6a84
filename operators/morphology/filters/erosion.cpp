#include "operators/morphology/filters/erosion.h"

#include "core/base/parallel.h"
#include "operators/common/levels.h"
#include "operators/morphology/min_max/element_extremum.h"
#include "operators/morphology/min_max/row_extremum.h"

#include <algorithm>
#include <limits>
#include <mutex>

namespace gyxel::morphology {
namespace {

/// Each different layer, with the offsets in z at which it lies.
std::vector<std::pair<Element, std::vector<int>>> differentLayers(const Layers& layers) {
    std::vector<std::pair<Element, std::vector<int>>> different;
    for (const auto& [z, layer] : layers) {
        const auto same = std::ranges::find(different, layer, &decltype(different)::value_type::first);
        if (same == different.end())
            different.push_back({layer, {z}});
        else
            same->second.push_back(z);
    }
    return different;
}

cv::Mat extremumOverLayers(const cv::Mat& pixels, const LayeredElement& element, Extremum extremum, Border border,
                           Progress& progress) {
    const int depth = element.slices;
    if (depth == 1)
        return extremumOver(pixels, element.layers.at(0), extremum, border, progress);
    using Limits = std::numeric_limits<std::int32_t>;
    const bool lowers = extremum == Extremum::Minimum;
    const Voxels source = Voxels::fromJoined(toLevels(pixels, lowers ? Limits::max() : Limits::min()), depth);
    Voxels result = Voxels::uninitialised(source.extent(), source.type());
    const RowExtremum combine = RowExtremum::ofLevels(extremum, source.type());
    const int samples = source.extent().sliceSize().area();
    forEachIndex(0, depth, [&](int z) {
        const bool leaves = z + element.layers.begin()->first < 0 || z + element.layers.rbegin()->first >= depth;
        if (leaves && border == Border::Background)
            result.slice(z) = cv::Scalar(0);
        else
            combine.fillNeutral(result.slice(z).data, samples);
    });
    const auto layers = differentLayers(element.layers);
    std::vector<std::mutex> guards(depth);
    forEachIndex(0, depth, [&](int z) {
        Progress part = Progress::silentPartOf(progress);
        for (const auto& [layer, offsets] : layers) {
            cv::Mat filtered;
            for (const int offset : offsets) {
                const int target = z - offset;
                if (target < 0 || target >= depth)
                    continue;
                if (filtered.empty())
                    filtered = extremumOver(source.slice(z), layer, extremum, border, part);
                const std::scoped_lock lock(guards[target]);
                combine.into(result.slice(target).data, filtered.data, samples);
            }
        }
        const std::scoped_lock lock(guards.front());
        progress.report(double(z) / depth);
    });
    return fromLevels(result.joined(), pixels);
}

} // namespace

cv::Mat erode(const cv::Mat& pixels, const LayeredElement& element, Border border, Progress& progress) {
    return extremumOverLayers(pixels, element, Extremum::Minimum, border, progress);
}

cv::Mat dilate(const cv::Mat& pixels, const LayeredElement& element, Border border, Progress& progress) {
    return extremumOverLayers(pixels, element.reflected(), Extremum::Maximum, border, progress);
}

} // namespace gyxel::morphology
