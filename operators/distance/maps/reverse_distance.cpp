#include "operators/distance/maps/reverse_distance.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/values/pixels.h"
#include "operators/common/lines.h"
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

/// The smallest squared distance whose length, rounded as in a map, is at least `length`. Both have the same ball.
double squareOfLength(double length, double pixelSide) {
    const double radius = length / pixelSide;
    requireDistinctBall(radius);
    double square = std::max(std::floor(radius * radius) - 1, 0.0);
    while (lengthOfSquare(square, pixelSide) < length)
        ++square;
    return square;
}

cv::Mat lengthsOfSquares(const cv::Mat1i& squares, double pixelSide) {
    return transformPixels<int>(squares, [=](int square) { return lengthOfSquare(square, pixelSide); });
}

/// Without a norm a shortest path may turn back, or leave the image: scan with a margin until nothing changes.
cv::Mat ballsByIteration(const cv::Mat& weights, const std::vector<ChamferMove>& moves, Progress& progress) {
    const auto marginFor = [](int side) { return std::min<int>(pathMargin, static_cast<int>(maxSide - side) / 2); };
    const cv::Rect domain({marginFor(weights.cols), marginFor(weights.rows)}, weights.size());
    cv::Mat balls = zeroPixels(weights.size() + cv::Size(domain.tl() * 2), weights.type());
    weights.copyTo(balls(domain));
    for (cv::Mat before; !samePixels(before, balls);) {
        before = balls;
        Progress round(progress, 0.5, 0.5);
        balls = scanBalls(before, moves, round);
    }
    return balls(domain).clone();
}

} // namespace

cv::Mat integerWeights(const cv::Mat& weights, const Metric& metric, double pixelSide) {
    const bool lengths = metric.family() == Metric::Family::Euclidean;
    cv::Mat1i integers = newPixels(weights.size(), CV_32S);
    cv::Mat1d row;
    for (int y = 0; y < weights.rows; ++y) {
        if (!lengths && weights.depth() != CV_32F) {
            weights.row(y).convertTo(integers.row(y), CV_32S);
            if (std::reduce(integers[y], integers[y] + integers.cols, 0, std::bit_or()) >= 0)
                continue;
        }
        std::fill_n(integers[y], integers.cols, 0);
        weights.row(y).convertTo(row, CV_64F);
        for (int x = 0; x < weights.cols; ++x) {
            const double weight = row(0, x);
            if (weight == 0)
                continue;
            if (!(weight > 0 && weight <= std::numeric_limits<int>::max()))
                throw Error("the weight " + (std::isnan(weight) ? "NaN" : formatNumber(weight)) + " at (" +
                            std::to_string(x) + ", " + std::to_string(y) +
                            ") is not a valid radius; give weights from 0 to 2147483647");
            integers(y, x) = static_cast<int>(lengths ? squareOfLength(weight, pixelSide) : std::ceil(weight));
        }
    }
    return integers;
}

cv::Mat reverseDistance(const cv::Mat& weights, const Metric& metric, Progress& progress, double pixelSide) {
    requireDistance(metric);
    const bool chamfer = metric.family() == Metric::Family::Chamfer;
    cv::Mat integers;
    if (chamfer && weights.depth() == CV_16U)
        integers = weights;
    else if (chamfer && weights.depth() == CV_8U)
        weights.convertTo(integers, CV_16U);
    else
        integers = integerWeights(weights, metric, pixelSide);

    if (metric.family() == Metric::Family::Squared || metric.family() == Metric::Family::Euclidean) {
        growSquaredBalls(integers, progress);
        return metric.family() == Metric::Family::Squared ? integers : lengthsOfSquares(integers, pixelSide);
    }
    if (!chamfer)
        return octagonalBalls(integers, metric.sequence(), progress);
    return normProblem(metric).empty() ? scanBalls(integers, essentialMoves(metric), progress)
                                       : ballsByIteration(integers, metric.moves(), progress);
}

} // namespace gyxel::distance
