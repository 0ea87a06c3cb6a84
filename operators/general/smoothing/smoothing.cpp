#include "operators/general/smoothing/smoothing.h"

#include "core/base/parallel.h"
#include "operators/common/samples.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gyxel::general {
namespace {

cv::Mat directGaussian(const cv::Mat& reals, double sigma, Progress& progress) {
    const int radius = static_cast<int>(std::ceil(4 * sigma));
    const cv::Mat weights = cv::getGaussianKernel(2 * radius + 1, sigma, reals.depth());
    cv::Mat blurred = newPixels(reals.size(), reals.type());
    // A band is a view, through which the filter sees the rows around it.
    forEachBand(reals.rows, std::max(8 * radius, 64), progress, [&](int begin, int end) {
        cv::sepFilter2D(reals.rowRange(begin, end), blurred.rowRange(begin, end), -1, weights, weights, {-1, -1}, 0,
                        cv::BORDER_REFLECT);
        progress.report(double(end) / reals.rows);
    });
    return blurred;
}

} // namespace

cv::Mat gaussianBlur(const cv::Mat& pixels, double sigma, Progress& progress) {
    const cv::Mat reals = isolated(asReals(pixels));
    constexpr double widestDirect = 32;
    if (sigma <= widestDirect)
        return sigma > 0 ? directGaussian(reals, sigma, progress) : reals;
    // Averaging blocks and interpolating between them blur too, by variances of 1/12 and 1/6 of a reduced pixel.
    const double reduction = sigma / (widestDirect / 2);
    const cv::Size small(static_cast<int>(std::ceil(reals.cols / reduction)),
                         static_cast<int>(std::ceil(reals.rows / reduction)));
    const auto weightsFor = [&](int reduced, int full) {
        const double remaining = std::sqrt(std::max(std::pow(sigma * reduced / full, 2) - 0.25, 0.01));
        const int radius = static_cast<int>(std::ceil(4 * std::min(remaining, 4.0 * reduced)));
        return cv::getGaussianKernel(2 * radius + 1, remaining, reals.depth());
    };
    constexpr int leastSide = 64;
    const cv::Size size(std::max(small.width, std::min(reals.cols, leastSide)),
                        std::max(small.height, std::min(reals.rows, leastSide)));
    cv::Mat reduced;
    cv::resize(reals, reduced, size, 0, 0, cv::INTER_AREA);
    cv::sepFilter2D(reduced, reduced, -1, weightsFor(size.width, reals.cols), weightsFor(size.height, reals.rows),
                    {-1, -1}, 0, cv::BORDER_REFLECT);
    cv::Mat blurred = newPixels(reals.size(), reals.type());
    cv::resize(reduced, blurred, reals.size(), 0, 0, cv::INTER_LINEAR);
    return blurred;
}

cv::Mat boxMean(const cv::Mat& pixels, int radius) {
    const cv::Mat reals = isolated(asReals(pixels));
    const cv::Size window(2 * radius + 1, 2 * radius + 1);
    cv::Mat mean = newPixels(reals.size(), reals.type());
    if (pixels.depth() != CV_32F || cv::checkRange(reals)) {
        cv::blur(reals, mean, window, {-1, -1}, cv::BORDER_REFLECT);
        return mean;
    }
    // A running sum would never recover from a NaN or an infinity.
    const cv::Mat weights(window.width, 1, CV_32F, cv::Scalar(1.0 / window.width));
    cv::sepFilter2D(reals, mean, -1, weights, weights, {-1, -1}, 0, cv::BORDER_REFLECT);
    return mean;
}

cv::Mat bilateralFilter(const cv::Mat& pixels, double sigma, double contrast, Progress& progress) {
    const ValueRange range = finiteRange(pixels);
    // OpenCV's filter takes only float32, and its table of weights needs a moderate range.
    const cv::Mat unit = mapSamples(pixels, CV_32F, [&](double value) { return (value - range.least) / range.span(); });
    const int side = 2 * static_cast<int>(std::ceil(2 * sigma)) + 1;
    cv::Mat smooth = newPixels(unit.size(), unit.type());
    constexpr int rowsAtOnce = 256;
    for (int y = 0; y < unit.rows; y += rowsAtOnce) {
        progress.report(double(y) / unit.rows);
        const cv::Range rows(y, std::min(y + rowsAtOnce, unit.rows));
        cv::Mat band;
        cv::copyMakeBorder(unit.rowRange(rows), band, side / 2, side / 2, 0, 0, cv::BORDER_REFLECT);
        cv::Mat filtered;
        cv::bilateralFilter(band, filtered, side, std::clamp(contrast / range.span(), 1e-6, 1e6), sigma,
                            cv::BORDER_REFLECT);
        filtered.rowRange(side / 2, side / 2 + rows.size()).copyTo(smooth.rowRange(rows));
    }
    return mapSamples(smooth, pixels.depth(),
                      [&](double share) { return range.least + std::clamp(share, 0.0, 1.0) * range.span(); });
}

cv::Mat bandPass(const cv::Mat& pixels, double shortest, double longest, Progress& progress) {
    // A Gaussian of this σ halves a wave one pixel long.
    const double sigma = std::sqrt(std::numbers::ln2 / 2) / std::numbers::pi;
    return atDepth(gaussianBlur(pixels, sigma * shortest, progress) - gaussianBlur(pixels, sigma * longest, progress),
                   CV_32F);
}

} // namespace gyxel::general
