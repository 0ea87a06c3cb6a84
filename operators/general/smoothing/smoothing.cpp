#include "operators/general/smoothing/smoothing.h"

#include "core/base/parallel.h"
#include "operators/common/samples.h"
#include "operators/common/slice_filters.h"
#include "operators/general/transforms/resample.h"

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
        // OpenCV addresses its buffer of rows with an int, which a very wide band would overflow.
        constexpr int columnsAtOnce = 1 << 16;
        for (int x = 0; x < reals.cols; x += columnsAtOnce) {
            const cv::Rect tile(x, begin, std::min(columnsAtOnce, reals.cols - x), end - begin);
            cv::sepFilter2D(reals(tile), blurred(tile), -1, weights, weights, {-1, -1}, 0, cv::BORDER_REFLECT);
        }
        progress.report(double(end) / reals.rows);
    });
    return blurred;
}

/// A Gaussian much wider than a mirrored line of `length` gives its mean, so it need not be wider still.
std::vector<double> gaussianWeights(double sigma, int length) {
    sigma = std::min(sigma, 2.0 * length);
    return cv::getGaussianKernel(2 * static_cast<int>(std::ceil(4 * sigma)) + 1, sigma, CV_64F);
}

cv::Mat gaussianOfVolume(const cv::Mat& pixels, double sigma, Progress& progress, const Slicing& slicing) {
    const cv::Mat flat = mapSlices(pixels, slicing.count, progress, [&](const cv::Mat& slice) {
        Progress part = Progress::silentPartOf(progress);
        if (slicing.voxel.y == 1)
            return gaussianBlur(slice, sigma, part);
        cv::Mat blurred;
        cv::sepFilter2D(asReals(slice), blurred, -1, gaussianWeights(sigma, slice.cols),
                        gaussianWeights(sigma / slicing.voxel.y, slice.rows), {-1, -1}, 0, cv::BORDER_REFLECT);
        return blurred;
    });
    progress.report(0.5);
    return filterAlongZ(flat, slicing.count, gaussianWeights(sigma / slicing.voxel.z, slicing.count), progress);
}

} // namespace

cv::Mat gaussianBlur(const cv::Mat& pixels, double sigma, Progress& progress, const Slicing& slicing) {
    if (slicing.count > 1 && sigma > 0)
        return gaussianOfVolume(pixels, sigma, progress, slicing);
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
    cv::Mat reduced = averagedDown(reals, size).clone();
    cv::sepFilter2D(reduced, reduced, -1, weightsFor(size.width, reals.cols), weightsFor(size.height, reals.rows),
                    {-1, -1}, 0, cv::BORDER_REFLECT);
    cv::Mat blurred = newPixels(reals.size(), reals.type());
    cv::resize(reduced, blurred, reals.size(), 0, 0, cv::INTER_LINEAR);
    return blurred;
}

cv::Mat bandPass(const cv::Mat& pixels, double shortest, double longest, Progress& progress, const Slicing& slicing) {
    // A Gaussian of this σ halves a wave one pixel long.
    const double sigma = std::sqrt(std::numbers::ln2 / 2) / std::numbers::pi;
    return atDepth(gaussianBlur(pixels, sigma * shortest, progress, slicing) -
                       gaussianBlur(pixels, sigma * longest, progress, slicing),
                   CV_32F);
}

} // namespace gyxel::general
