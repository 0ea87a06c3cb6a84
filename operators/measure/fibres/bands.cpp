#include "operators/measure/fibres/bands.h"

#include "operators/measure/strands/sections.h"

#include <opencv2/imgproc.hpp>

#include <numeric>

namespace gyxel::measure {

cv::Mat paintFibreBands(const std::vector<TracedFibre>& fibres, const cv::Mat& mask, Progress& progress) {
    std::vector<int> order(fibres.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int fibre) { return fibres[fibre].centreLine.size(); });
    cv::Mat labels = zeroPixels(mask.size(), CV_32S);
    for (const int fibre : order) {
        progress.check();
        const std::vector<Vertex>& centreLine = fibres[fibre].centreLine;
        const int last = static_cast<int>(centreLine.size()) - 1;
        const int reach = 3 + cvRound(fibres[fibre].widthInPixels / 2);
        const auto edge = [&](int i, double side) {
            const cv::Point2d along = unitVector(pointOf(centreLine[std::min(i + reach, last)]) -
                                                 pointOf(centreLine[std::max(i - reach, 0)]));
            return cv::Point(pointOf(centreLine[i]) +
                             cv::Point2d(-along.y, along.x) * side * fibres[fibre].widthInPixels);
        };
        for (int i = 0; i < last; ++i) {
            const std::array slice{edge(i, -0.5), edge(i, 0.5), edge(i + 1, 0.5), edge(i + 1, -0.5)};
            cv::fillConvexPoly(labels, slice.data(), slice.size(), fibre + 1, cv::LINE_4);
        }
    }
    for (int y = 0; y < mask.rows; ++y) {
        std::transform(mask.ptr(y), mask.ptr(y) + mask.cols, labels.ptr<int>(y), labels.ptr<int>(y),
                       [](std::uint8_t inside, int label) { return inside != 0 ? label : 0; });
    }
    return labels;
}

} // namespace gyxel::measure
