#include "operators/measure/fibres/bands.h"

#include "operators/measure/strands/sections.h"

#include <opencv2/imgproc.hpp>

#include <numeric>
#include <set>

namespace gyxel::measure {

namespace {

/// Paints the band of a fibre from vertex `i` of its centre line to the next.
void paintSlice(cv::Mat& labels, const TracedFibre& fibre, int i, int label) {
    const std::vector<Vertex>& centreLine = fibre.centreLine;
    const int last = static_cast<int>(centreLine.size()) - 1;
    const int reach = 3 + cvRound(fibre.widthInPixels / 2);
    const auto edge = [&](int at, double side) {
        const cv::Point2d along =
            unitVector(pointOf(centreLine[std::min(at + reach, last)]) - pointOf(centreLine[std::max(at - reach, 0)]));
        return cv::Point(pointOf(centreLine[at]) + cv::Point2d(-along.y, along.x) * side * fibre.widthInPixels);
    };
    const std::array slice{edge(i, -0.5), edge(i, 0.5), edge(i + 1, 0.5), edge(i + 1, -0.5)};
    cv::fillConvexPoly(labels, slice.data(), slice.size(), label, cv::LINE_4);
}

/// The indices of the fibres, the shortest first.
std::vector<int> inOrderOfLength(const std::vector<TracedFibre>& fibres) {
    std::vector<int> order(fibres.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int fibre) { return fibres[fibre].centreLine.size(); });
    return order;
}

cv::Mat paintInOrder(const std::vector<TracedFibre>& fibres, const std::vector<int>& order, cv::Size imageSize,
                     Progress& progress) {
    cv::Mat labels = zeroPixels(imageSize, CV_32S);
    for (const int fibre : order) {
        progress.check();
        for (int i = 0; i + 1 < std::ssize(fibres[fibre].centreLine); ++i)
            paintSlice(labels, fibres[fibre], i, fibre + 1);
    }
    return labels;
}

} // namespace

cv::Mat paintLayeredBands(const std::vector<TracedFibre>& fibres, cv::Size imageSize, Progress& progress) {
    std::vector<int> order = inOrderOfLength(fibres);
    std::ranges::stable_sort(order, {}, [&](int fibre) {
        const auto seen = static_cast<double>(fibres[fibre].localWidths.size());
        return seen * std::pow(seen / static_cast<double>(fibres[fibre].centreLine.size()), 3);
    });
    return paintInOrder(fibres, order, imageSize, progress);
}

void countCrossings(std::vector<TracedFibre>& fibres, cv::Size imageSize, Progress& progress) {
    // Of two fibres that cross, each lies on top in one of the two orders.
    std::vector<int> order = inOrderOfLength(fibres);
    const cv::Mat1i longest = paintInOrder(fibres, order, imageSize, progress);
    std::ranges::reverse(order);
    const cv::Mat1i shortest = paintInOrder(fibres, order, imageSize, progress);
    for (int fibre = 0; fibre < std::ssize(fibres); ++fibre) {
        std::set<int> others;
        for (const Vertex& vertex : fibres[fibre].centreLine) {
            if (const cv::Point at(pointOf(vertex)); cv::Rect({}, imageSize).contains(at))
                others.insert({longest(at), shortest(at)});
        }
        fibres[fibre].crossings = static_cast<int>(others.size() - others.count(0) - others.count(fibre + 1));
    }
}

cv::Mat paintFibreBands(const std::vector<TracedFibre>& fibres, const cv::Mat& mask, Progress& progress) {
    cv::Mat labels = paintInOrder(fibres, inOrderOfLength(fibres), mask.size(), progress);
    for (int y = 0; y < mask.rows; ++y) {
        std::transform(mask.ptr(y), mask.ptr(y) + mask.cols, labels.ptr<int>(y), labels.ptr<int>(y),
                       [](std::uint8_t inside, int label) { return inside != 0 ? label : 0; });
    }
    return labels;
}

} // namespace gyxel::measure
