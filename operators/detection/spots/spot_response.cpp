#include "operators/detection/spots/spot_response.h"

#include "core/base/limits.h"
#include "operators/common/missing_values.h"
#include "operators/common/quantile.h"
#include "operators/detection/sample/grid_values.h"
#include "operators/general/smoothing/smoothing.h"

#include <opencv2/imgproc.hpp>

#include <cfloat>
#include <map>
#include <numbers>

namespace gyxel::detection {
namespace {

cv::Mat1f weightsOf(const cv::Mat1b& valid) {
    cv::Mat1f weights;
    valid.convertTo(weights, CV_32F, 1.0 / 255);
    return weights;
}

cv::Mat1f weightedMean(const cv::Mat& sums, const cv::Mat& weights) {
    return cv::Mat1f(sums / cv::max(weights, 1e-6));
}

/// The deviation of a pixel's noise, from second differences in which slopes and smooth spots leave little
/// (Immerkær 1996). The narrow window follows the noise into bright cells; the wide one is steadier.
cv::Mat1f localNoise(const cv::Mat1f& values, const cv::Mat1b& valid, double radius) {
    const cv::Matx13f second(1, -2, 1);
    cv::Mat1f differences;
    cv::sepFilter2D(values, differences, CV_32F, second, second);
    cv::Mat1b inner;
    cv::erode(valid, inner, cv::Mat());
    const cv::Mat1f weights = weightsOf(inner);
    const cv::Mat1f deviations(cv::Mat(cv::abs(differences)).mul(weights, std::sqrt(std::numbers::pi / 2) / 6));
    const auto within = [&](int half) -> cv::Mat {
        return weightedMean(general::boxMean(deviations, half), general::boxMean(weights, half));
    };
    const int half = std::max(5, cvRound(2 * radius));
    cv::Mat noise;
    cv::max(within(half), within(3 * half), noise);
    return noise;
}

/// How much more the response varies than independent noise would make it, as in an enlarged or compressed picture.
float excessOfCoarseNoise(const SpotResponse& found) {
    std::vector<float> ratios = valuesOnGrid(
        found.valid, 256, [&](int y, int x) { return std::abs(found.response(y, x)) / found.noise(y, x); });
    // The lower quartile of the absolute values of a normal variable is 0.32 deviations. Spots hardly move it.
    return std::max(1.0F, quantile(std::move(ratios), 0.25) / 0.32F);
}

/// The variance of the difference of the two Gaussians on noise of variance 1, times 4πσ². Along z it is summed over
/// the slices, since they may be far apart, and are mirrored at the ends.
double varianceOfResponse(double sigma, const SpotSettings& settings, int slice) {
    if (settings.slices == 1)
        return 0.45;
    std::map<int, cv::Vec2d> weights;
    for (int wide = 0; wide < 2; ++wide) {
        const double alongZ = std::min((1 + wide) * sigma / settings.spacing, 2.0 * settings.slices);
        const int reach = cvCeil(4 * alongZ);
        const cv::Mat1d kernel = cv::getGaussianKernel(2 * reach + 1, alongZ, CV_64F);
        for (int i = -reach; i <= reach; ++i)
            weights[cv::borderInterpolate(slice + i, settings.slices, cv::BORDER_REFLECT)][wide] += kernel(i + reach);
    }
    double variance = 0;
    for (const auto& [other, weight] : weights)
        variance += weight[0] * weight[0] + 0.25 * weight[1] * weight[1] - 0.8 * weight[0] * weight[1];
    return variance;
}

} // namespace

SpotResponse spotResponse(const cv::Mat& grey, const cv::Mat& sample, const SpotSettings& settings, int margin,
                          Progress& progress) {
    const int height = grey.rows / settings.slices;
    const int pitch = height + 2 * margin;
    if (settings.slices > 1)
        checkMemory(40.0 * (grey.cols + 2 * margin) * pitch * settings.slices, "finding the spots of this volume");
    const cv::Size size(grey.cols + 2 * margin, pitch * settings.slices);
    SpotResponse found{
        .margin = margin, .valid = zeroPixels(size, CV_8U), .values = zeroPixels(size, CV_32F), .pitch = pitch};
    for (int z = 0; z < settings.slices; ++z) {
        const cv::Range rows(z * height, (z + 1) * height);
        const cv::Rect page(margin, z * pitch + margin, grey.cols, height);
        cv::Mat values = found.values(page);
        cv::Mat valid = found.valid(page);
        grey.rowRange(rows).convertTo(values, CV_32F, settings.objects == Objects::Bright ? 1 : -1);
        pixelsWithData(values).copyTo(valid);
        if (!sample.empty())
            valid &= sample.rowRange(rows);
    }
    found.values.setTo(0, ~found.valid);

    const double sigma = settings.radius / std::numbers::sqrt2;
    const cv::Mat1f weights = weightsOf(found.valid);
    const auto blurred = [&](const cv::Mat& pixels, double scale) {
        Progress silent = Progress::silentPartOf(progress);
        return general::gaussianBlur(pixels, scale, silent, {settings.slices, {1, 1, settings.spacing}});
    };
    const cv::Mat coverage = blurred(weights, sigma);
    found.smooth = weightedMean(blurred(found.values, sigma), coverage);
    found.response = found.smooth - weightedMean(blurred(found.values, 2 * sigma), blurred(weights, 2 * sigma));
    progress.report(0.5);

    // Without noise, rounding remains: to whole numbers, or to the digits of a float.
    const double rounding = grey.depth() == CV_32F ? FLT_MIN * 1e10 : 0.5;
    found.noise = newPixels(size, CV_32F);
    for (int z = 0; z < settings.slices; ++z) {
        progress.check();
        const cv::Range rows(z * pitch, (z + 1) * pitch);
        const double gain = std::sqrt(varianceOfResponse(sigma, settings, z) / (4 * std::numbers::pi)) / sigma;
        const cv::Mat1f noise = localNoise(found.values.rowRange(rows), found.valid.rowRange(rows), settings.radius);
        // Beside the edge of the sample, fewer pixels are averaged.
        cv::Mat1f averaged;
        cv::sqrt(cv::max(coverage.rowRange(rows), 1e-6), averaged);
        cv::Mat(cv::Mat(cv::max(noise, rounding)) * gain / averaged).copyTo(found.noise.rowRange(rows));
    }
    found.noise += 1e-6 * cv::Mat(cv::abs(found.smooth));
    found.noise *= settings.ofWholeImage([&] { return excessOfCoarseNoise(found); });
    return found;
}

} // namespace gyxel::detection
