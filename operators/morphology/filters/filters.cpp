#include "operators/morphology/filters/filters.h"

#include "core/base/error.h"
#include "operators/common/levels.h"

#include <opencv2/core.hpp>

#include <cmath>

namespace gyxel::morphology {
namespace {

using BasicFilter = decltype(&erode);

cv::Mat adjointPair(BasicFilter first, BasicFilter second, const cv::Mat& pixels, const LayeredElement& element,
                    Border border, Progress& progress) {
    const auto apply = [&](const cv::Mat& plane, const LayeredElement& by) {
        const cv::Mat between = first(plane, by, border, progress);
        progress.report(0.5);
        return second(between, by, border, progress);
    };
    if (border == Border::Ignore || element.layers.begin()->second.empty())
        return apply(pixels, element);

    // Where there is no border, the origin makes no difference. A centred origin needs the least padding.
    auto [centred, reach] = element.centred();
    const Voxels source = Voxels::fromJoined(pixels, element.slices);
    const Extent inner = source.extent();
    const Extent outer{inner.width + 2 * reach.x, inner.height + 2 * reach.y, inner.depth + 2 * reach.z};
    if (outer.count() > std::max<std::int64_t>(9 * inner.count(), 1 << 24))
        throw Error(
            "the element is too large for this image with border=background; use a smaller one, or border=ignore");
    const cv::Rect domain({reach.x, reach.y}, inner.sliceSize());
    Voxels wide = Voxels::zeros(outer, pixels.type());
    for (int z = 0; z < inner.depth; ++z)
        source.slice(z).copyTo(wide.slice(z + reach.z)(domain));
    centred.slices = outer.depth;
    wide = Voxels::fromJoined(apply(wide.joined(), centred), outer.depth);
    Voxels result = Voxels::uninitialised(inner, pixels.type());
    for (int z = 0; z < inner.depth; ++z)
        wide.slice(z + reach.z)(domain).copyTo(result.slice(z));
    return result.joined();
}

} // namespace

cv::Mat opening(const cv::Mat& pixels, const LayeredElement& element, Border border, Progress& progress) {
    return adjointPair(erode, dilate, pixels, element, border, progress);
}

cv::Mat closing(const cv::Mat& pixels, const LayeredElement& element, Border border, Progress& progress) {
    return adjointPair(dilate, erode, pixels, element, border, progress);
}

cv::Mat morphologicalGradient(const cv::Mat& pixels, const LayeredElement& element, GradientSide side, Border border,
                              Progress& progress) {
    const LayeredElement anchored = element.withOrigin();
    return excess(side == GradientSide::Inner ? pixels : dilate(pixels, anchored, border, progress),
                  side == GradientSide::Outer ? pixels : erode(pixels, anchored, border, progress));
}

cv::Mat alternatingFilter(const cv::Mat& pixels, const ElementFamily& family, double radius, FirstFilter first,
                          Border border, Progress& progress) {
    cv::Mat result = pixels;
    const int rounds = static_cast<int>(std::ceil(radius));
    for (int round = 0; round < 2 * rounds; ++round) {
        const int current = round / 2 + 1;
        const bool opens = (round % 2 == 0) == (first == FirstFilter::Open);
        Progress part(progress, round / (2.0 * rounds), (round + 1) / (2.0 * rounds));
        result = (opens ? opening : closing)(result, family(std::min<double>(current, radius)), border, part);
    }
    return result;
}

} // namespace gyxel::morphology
