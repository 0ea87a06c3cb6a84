#include "operators/distance/applications/chamfer_match.h"

#include "core/base/error.h"
#include "core/values/pixels.h"
#include "operators/distance/maps/distance_map.h"
#include "operators/distance/maps/euclidean.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace gyxel::distance {

cv::Mat matchScores(const cv::Mat& edges, const cv::Mat& pattern, const Metric& metric, cv::Size2d pixel,
                    Progress& progress) {
    const int points = cv::countNonZero(pattern);
    if (points == 0 || cv::countNonZero(edges) == 0)
        throw Error(std::string(points == 0 ? "the template" : "the edge mask") +
                    " is empty; give a mask with object pixels, such as the result of canny");
    if (pattern.cols > edges.cols || pattern.rows > edges.rows)
        throw Error("the template is larger than the edge mask; swap the inputs, or crop the template");

    const cv::Rect domain({pattern.cols / 2, pattern.rows / 2}, edges.size());
    cv::Mat between = newPixels(edges.size() + pattern.size() - cv::Size(1, 1), CV_8U);
    between.setTo(255);
    between(domain).setTo(0, edges);

    // The Fourier transform has rounding errors that vary with the processor. Integer sums let us round them away.
    const bool lengths = metric.family() == Metric::Family::Euclidean;
    const double grain = lengths ? 4096 : 1;
    Progress measuring(progress, 0, 0.2);
    cv::Mat1d distances = newPixels(between.size(), CV_64F);
    (lengths ? euclideanMap(between, Border::Ignore, {1, pixel.height / pixel.width}, measuring)
             : distanceMap(between, metric, Border::Ignore, measuring))
        .convertTo(distances, CV_64F, grain);
    std::for_each_n(distances[0], distances.total(), [](double& value) { value = std::round(value); });
    cv::Mat1d ones(pattern.size(), 0.0);
    ones.setTo(1, pattern);
    cv::Mat1d sums = newPixels(between.size(), CV_64F);
    cv::filter2D(distances, sums, CV_64F, ones, domain.tl(), 0, cv::BORDER_CONSTANT);
    progress.report(0.9);

    cv::Mat1f scores = newPixels(edges.size(), CV_32F);
    for (int y = 0; y < scores.rows; ++y) {
        const double* row = sums[domain.y + y] + domain.x;
        std::transform(row, row + scores.cols, scores[y], [&](double sum) {
            return static_cast<float>(metric.length(std::abs(std::round(sum)) / grain / points) * pixel.width);
        });
    }
    return scores;
}

std::vector<cv::Point> bestMatches(const cv::Mat& scores, int count, int spacing) {
    cv::Mat1f lowestAround = newPixels(scores.size(), CV_32F);
    cv::erode(scores, lowestAround, cv::Mat());
    std::vector<cv::Point> minima;
    for (int y = 0; y < scores.rows; ++y) {
        for (int x = 0; x < scores.cols; ++x) {
            if (scores.at<float>(y, x) == lowestAround(y, x))
                minima.emplace_back(x, y);
        }
    }
    std::ranges::stable_sort(minima, {}, [&](cv::Point at) { return lowestAround(at); });

    std::vector<cv::Point> best;
    cv::Mat1b tooClose = zeroPixels(scores.size(), CV_8U);
    for (auto at = minima.begin(); at != minima.end() && std::ssize(best) < count; ++at) {
        if (tooClose(*at) != 0)
            continue;
        best.push_back(*at);
        for (int y = std::max(at->y - spacing + 1, 0); y < std::min(at->y + spacing, scores.rows); ++y) {
            const int half = static_cast<int>(std::sqrt(std::pow(spacing, 2) - 1 - std::pow(y - at->y, 2)));
            std::fill(tooClose[y] + std::max(at->x - half, 0), tooClose[y] + std::min(at->x + half + 1, scores.cols),
                      1);
        }
    }
    return best;
}

} // namespace gyxel::distance
