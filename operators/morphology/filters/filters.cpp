#include "operators/morphology/filters/filters.h"

#include "core/base/error.h"
#include "operators/common/levels.h"
#include "operators/common/padding.h"

#include <opencv2/core.hpp>

#include <cmath>

namespace gyxel::morphology {
namespace {

using BasicFilter = decltype(&erode);

cv::Mat adjointPair(BasicFilter first, BasicFilter second, const cv::Mat& pixels, const Element& element, Border border,
                    Progress& progress) {
    const auto apply = [&](const cv::Mat& plane, const Element& by) {
        const cv::Mat between = first(plane, by, border, progress);
        progress.report(0.5);
        return second(between, by, border, progress);
    };
    if (border == Border::Ignore || element.empty())
        return apply(pixels, element);

    // On an unbounded plane the origin makes no difference. A centred origin needs the least padding.
    const cv::Rect bounds = element.bounds();
    const cv::Point reach(bounds.width / 2, bounds.height / 2);
    const cv::Size planeSize = pixels.size() + cv::Size(2 * reach.x, 2 * reach.y);
    if (1.0 * planeSize.width * planeSize.height > std::max(9.0 * pixels.size().area(), 0x1p24))
        throw Error(
            "the element is too large for this image with border=background; use a smaller one, or border=ignore");
    const cv::Rect domain(reach, pixels.size());
    const cv::Mat plane = padded(pixels, {reach.x, reach.y, reach.x, reach.y}, Padding::Constant);
    return apply(plane, element.shifted(-bounds.tl() - reach))(domain).clone();
}

} // namespace

cv::Mat opening(const cv::Mat& pixels, const Element& element, Border border, Progress& progress) {
    return adjointPair(erode, dilate, pixels, element, border, progress);
}

cv::Mat closing(const cv::Mat& pixels, const Element& element, Border border, Progress& progress) {
    return adjointPair(dilate, erode, pixels, element, border, progress);
}

cv::Mat morphologicalGradient(const cv::Mat& pixels, const Element& element, GradientSide side, Border border,
                              Progress& progress) {
    std::vector<Chord> chords = element.chords();
    chords.push_back({0, 0, 0});
    const Element anchored(std::move(chords));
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
