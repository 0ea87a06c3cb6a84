#include "operators/skeleton/analysis/points.h"

#include "core/values/pixels.h"
#include "operators/skeleton/lines/map_reader.h"

namespace gyxel::skeleton {
namespace {

double sampleOrZero(const cv::Mat& pixels, cv::Point at) {
    return cv::Rect({}, pixels.size()).contains(at) ? sampleAt(pixels, at) : 0;
}

} // namespace

SkeletonPoint skeletonPointAt(const cv::Mat& skeleton, cv::Point at) {
    if (sampleOrZero(skeleton, at) == 0)
        return SkeletonPoint::None;
    Neighbours set = 0;
    for (int index = 0; index < 9; ++index) {
        if (index != neighbours::centre && sampleOrZero(skeleton, at + neighbours::offset(index)) != 0)
            set |= 1U << index;
    }
    const int degree = neighbours::patterns[set].degree;
    if (degree > 2 || neighbours::closesBlock(set))
        return SkeletonPoint::Branch;
    return degree == 2 ? SkeletonPoint::Normal : SkeletonPoint::End;
}

cv::Mat classifySkeleton(const cv::Mat& skeleton, Progress& progress) {
    const cv::Mat mask = nonZero(skeleton);
    cv::Mat classes = zeroPixels(skeleton.size(), CV_32S);
    for (int y = 0; y < mask.rows; ++y) {
        progress.report(static_cast<double>(y) / mask.rows);
        for (int x = 0; x < mask.cols; ++x) {
            if (mask.at<std::uint8_t>(y, x) != 0)
                classes.at<std::int32_t>(y, x) = static_cast<int>(skeletonPointAt(mask, {x, y}));
        }
    }
    return classes;
}

bool isSaddle(const cv::Mat& map, const Metric& metric, cv::Point at) {
    // The same order as `withTiesBroken` gives.
    std::array<std::pair<double, int>, 9> window{};
    for (int index = 0; index < 9; ++index) {
        const cv::Point point = at + neighbours::offset(index);
        auto& [value, higher] = window[index];
        value = sampleOrZero(map, point);
        for (int side = 1; side < 9 && hasPlateaus(metric); side += 2)
            higher += sampleOrZero(map, point + neighbours::offset(side)) > value ? 1 : 0;
    }
    return window[neighbours::centre].first > 0 && neighbours::crossings(higherIn(window)) > 1;
}

} // namespace gyxel::skeleton
