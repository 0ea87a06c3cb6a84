#include "operators/distance/maps/reverse_distance.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/values/pixels.h"
#include "operators/distance/maps/chamfer_scan.h"
#include "operators/distance/maps/checks.h"
#include "operators/distance/maps/euclidean.h"
#include "operators/distance/maps/octagonal.h"
#include "operators/distance/metrics/conditions.h"
#include "operators/distance/metrics/cones.h"

#include <opencv2/core.hpp>

#include <cmath>
#include <numeric>

namespace gyxel::distance {
namespace {

float lengthOfSquare(double square, double pixelSide) {
    return static_cast<float>(std::sqrt(square) * pixelSide);
}

/// The least whole square whose length, rounded as in a map, is not below `length`: both have the same open ball.
double squareOfLength(double length, double pixelSide) {
    const double radius = length / pixelSide;
    requireDistinctBall(radius);
    double square = std::max(std::floor(radius * radius) - 1, 0.0);
    while (lengthOfSquare(square, pixelSide) < length)
        ++square;
    return square;
}

cv::Mat lengthsOfSquares(const cv::Mat1i& squares, double pixelSide) {
    cv::Mat1f balls = newPixels(squares.size(), CV_32F);
    std::transform(squares[0], squares[0] + squares.total(), balls[0],
                   [&](int square) { return lengthOfSquare(square, pixelSide); });
    return balls;
}

/// Without a norm a shortest path may turn back, or leave the frame: scan with a margin until nothing changes.
cv::Mat settledBalls(const cv::Mat& weights, const std::vector<Step>& steps, Progress& progress) {
    const auto marginFor = [](int side) { return std::min<int>(pathMargin, static_cast<int>(maxSide - side) / 2); };
    const cv::Rect frame({marginFor(weights.cols), marginFor(weights.rows)}, weights.size());
    cv::Mat balls = zeroPixels(weights.size() + cv::Size(frame.tl() * 2), weights.type());
    weights.copyTo(balls(frame));
    for (cv::Mat before; !samePixels(before, balls);) {
        before = balls;
        Progress round(progress, 0.5, 0.5);
        balls = scanBalls(before, steps, round);
    }
    return balls(frame).clone();
}

} // namespace

cv::Mat wholeWeights(const cv::Mat& weights, const Metric& metric, double pixelSide) {
    const bool lengths = metric.family() == Metric::Family::Euclidean;
    cv::Mat1i whole = newPixels(weights.size(), CV_32S);
    cv::Mat1d row;
    for (int y = 0; y < weights.rows; ++y) {
        if (!lengths && weights.depth() != CV_32F) {
            weights.row(y).convertTo(whole.row(y), CV_32S);
            if (std::reduce(whole[y], whole[y] + whole.cols, 0, std::bit_or()) >= 0)
                continue;
        }
        std::fill_n(whole[y], whole.cols, 0);
        weights.row(y).convertTo(row, CV_64F);
        for (int x = 0; x < weights.cols; ++x) {
            const double weight = row(0, x);
            if (weight == 0)
                continue;
            if (!(weight > 0 && weight <= std::numeric_limits<int>::max()))
                throw Error("the weight " + (std::isnan(weight) ? "NaN" : formatNumber(weight)) + " at (" +
                            std::to_string(x) + ", " + std::to_string(y) +
                            ") is no radius; give weights from 0 to 2147483647");
            whole(y, x) = static_cast<int>(lengths ? squareOfLength(weight, pixelSide) : std::ceil(weight));
        }
    }
    return whole;
}

cv::Mat reverseDistance(const cv::Mat& weights, const Metric& metric, Progress& progress, double pixelSide) {
    requireDistance(metric);
    const bool chamfer = metric.family() == Metric::Family::Chamfer;
    cv::Mat whole;
    if (chamfer && weights.depth() == CV_16U)
        whole = weights;
    else if (chamfer && weights.depth() == CV_8U)
        weights.convertTo(whole, CV_16U);
    else
        whole = wholeWeights(weights, metric, pixelSide);

    if (metric.family() == Metric::Family::Squared || metric.family() == Metric::Family::Euclidean) {
        growSquaredBalls(whole, progress);
        return metric.family() == Metric::Family::Squared ? whole : lengthsOfSquares(whole, pixelSide);
    }
    if (!chamfer)
        return octagonalBalls(whole, metric.sequence(), progress);
    return normProblem(metric).empty() ? scanBalls(whole, essentialSteps(metric), progress)
                                       : settledBalls(whole, metric.steps(), progress);
}

} // namespace gyxel::distance
