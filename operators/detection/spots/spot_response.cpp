#include "operators/detection/spots/spot_response.h"

#include "operators/detection/sample/quantile.h"
#include "operators/general/smoothing/smoothing.h"

#include <opencv2/imgproc.hpp>

#include <cfloat>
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
    const int stride = 1 + static_cast<int>(std::sqrt(static_cast<double>(found.valid.total()))) / 256;
    std::vector<float> ratios;
    for (int y = 0; y < found.valid.rows; y += stride) {
        for (int x = 0; x < found.valid.cols; x += stride) {
            if (found.valid(y, x) != 0)
                ratios.push_back(std::abs(found.response(y, x)) / found.noise(y, x));
        }
    }
    // The lower quartile of the absolute values of a normal variable is 0.32 deviations. Spots hardly move it.
    return std::max(1.0F, quantile(std::move(ratios), 0.25) / 0.32F);
}

} // namespace

SpotResponse spotResponse(const cv::Mat& grey, const cv::Mat& sample, const SpotSettings& settings, int margin,
                          Progress& progress) {
    const cv::Size size = grey.size() + cv::Size(2 * margin, 2 * margin);
    const cv::Rect page({margin, margin}, grey.size());
    SpotResponse found{margin, zeroPixels(size, CV_8U), zeroPixels(size, CV_32F)};
    cv::Mat values = found.values(page);
    cv::Mat valid = found.valid(page);
    grey.convertTo(values, CV_32F, settings.objects == Objects::Bright ? 1 : -1);
    // Larger values mark missing data.
    cv::inRange(values, -1e18, 1e18, valid);
    if (!sample.empty())
        valid &= sample;
    found.values.setTo(0, ~found.valid);

    const double sigma = settings.radius / std::numbers::sqrt2;
    const cv::Mat1f weights = weightsOf(found.valid);
    const auto blurred = [&](const cv::Mat& pixels, double scale) {
        Progress silent = Progress::silentPartOf(progress);
        return general::gaussianBlur(pixels, scale, silent);
    };
    const cv::Mat coverage = blurred(weights, sigma);
    found.smooth = weightedMean(blurred(found.values, sigma), coverage);
    found.response = found.smooth - weightedMean(blurred(found.values, 2 * sigma), blurred(weights, 2 * sigma));
    progress.report(0.5);

    // Without noise, rounding remains: to whole numbers, or to the digits of a float.
    const double rounding = grey.depth() == CV_32F ? FLT_MIN * 1e10 : 0.5;
    const double gain = std::sqrt(0.45 / (4 * std::numbers::pi)) / sigma;
    found.noise = localNoise(found.values, found.valid, settings.radius);
    // Beside the edge of the sample, fewer pixels are averaged.
    cv::Mat1f averaged;
    cv::sqrt(cv::max(coverage, 1e-6), averaged);
    found.noise = cv::Mat(cv::max(found.noise, rounding)) * gain / averaged;
    found.noise += 1e-6 * cv::Mat(cv::abs(found.smooth));
    found.noise *= excessOfCoarseNoise(found);
    return found;
}

} // namespace gyxel::detection
