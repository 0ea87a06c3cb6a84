#include "operators/learning/nuclei/normalisation.h"

#include "core/values/pixels.h"
#include "operators/common/quantile.h"

#include <opencv2/core.hpp>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace gyxel::learning {
namespace {

/// The share of the darkest and of the brightest blocks that lies outside the usual contrast.
constexpr double outlierShare = 0.002;

/// The samples of one channel under `mask`, from evenly spaced rows if there are very many.
std::vector<float> samplesUnder(const cv::Mat& values, const cv::Mat& mask, int channel = 0) {
    constexpr int enough = 1 << 18;
    const int rowStep = 1 + cv::countNonZero(mask) / enough;
    std::vector<float> samples;
    for (int y = 0; y < values.rows; y += rowStep) {
        for (int x = 0; x < values.cols; ++x) {
            if (mask.at<std::uint8_t>(y, x) != 0)
                samples.push_back(values.ptr<float>(y, x)[channel]);
        }
    }
    return samples;
}

/// The least or the greatest channel of each pixel.
cv::Mat acrossChannels(const cv::Mat& values, cv::ReduceTypes reduction) {
    if (values.channels() == 1)
        return values;
    cv::Mat column;
    cv::reduce(values.reshape(1, static_cast<int>(values.total())), column, 1, reduction);
    return column.reshape(1, values.rows);
}

/// The median difference between pixels two apart, which for white noise is about its deviation.
double noiseOf(const cv::Mat& values, const cv::Mat& valid) {
    if (values.cols <= 2)
        return 0;
    const cv::Range left(0, values.cols - 2);
    const cv::Range right(2, values.cols);
    cv::Mat differences;
    cv::absdiff(values.colRange(left), values.colRange(right), differences);
    const cv::Mat bothValid = valid.colRange(left) & valid.colRange(right);
    return quantile(samplesUnder(acrossChannels(differences, cv::REDUCE_MAX), bothValid), 0.5);
}

/// The means of blocks of 4×4 pixels, without hot pixels.
struct Blocks {
    cv::Mat darkest;
    cv::Mat brightest;
    cv::Mat valid;

    Blocks(const cv::Mat& values, const cv::Mat& validPixels) {
        const cv::Size size((values.cols + 3) / 4, (values.rows + 3) / 4);
        cv::Mat means;
        cv::medianBlur(values, means, 3);
        cv::resize(means, means, size, 0, 0, cv::INTER_AREA);
        darkest = acrossChannels(means, cv::REDUCE_MIN);
        brightest = acrossChannels(means, cv::REDUCE_MAX);
        cv::resize(validPixels, valid, size, 0, 0, cv::INTER_AREA);
    }

    Contrast between(double lowShare, double highShare) const {
        const double low = quantile(samplesUnder(darkest, valid), lowShare);
        return {low, quantile(samplesUnder(brightest, valid), highShare) - low};
    }

    /// Leaves out the blocks at the ends of `contrast` and beyond, with their neighbours.
    void trim(Contrast contrast) {
        const double slack = 1e-4 * contrast.span;
        cv::Mat extreme = (darkest <= contrast.low + slack) | (brightest >= contrast.low + contrast.span - slack);
        cv::dilate(extreme, extreme, cv::Mat::ones(5, 5, CV_8U));
        valid.setTo(0, extreme);
    }
};

} // namespace

cv::Mat filledWithMedian(const cv::Mat& pixels, const cv::Mat& valid) {
    cv::Mat values = newPixels(pixels.size(), CV_32FC(pixels.channels()));
    pixels.convertTo(values, CV_32F);
    const cv::Mat missing = ~valid;
    if (cv::countNonZero(missing) > 0) {
        cv::Scalar median;
        for (int channel = 0; channel < values.channels(); ++channel)
            median[channel] = quantile(samplesUnder(values, valid, channel), 0.5);
        values.setTo(median, missing);
    }
    return values;
}

std::vector<Contrast> contrastsOf(const cv::Mat& values, const cv::Mat& valid, double leastSpan) {
    const double noiseSpan = std::max({10 * noiseOf(values, valid), leastSpan, 1e-30});
    const auto flatSpan = [&](Contrast contrast) {
        return std::max(noiseSpan, 0.02 * std::abs(contrast.low + contrast.span));
    };
    Blocks blocks(values, valid);
    Contrast usual = blocks.between(outlierShare, 1 - outlierShare);
    if (usual.span < flatSpan(usual)) {
        // The field is empty, or its few nuclei were taken for outliers.
        usual = blocks.between(0, 1);
        return {{usual.low, std::max(usual.span, flatSpan(usual))}};
    }
    blocks.trim(usual);
    for (const double highShare : {0.995, 0.97}) {
        const Contrast trimmed = blocks.between(outlierShare, highShare);
        if (trimmed.span > flatSpan(trimmed) && trimmed.span < usual.span / 3)
            return {usual, trimmed};
    }
    return {usual};
}

cv::Mat normalised(const cv::Mat& values, Contrast contrast) {
    cv::Mat result = newPixels(values.size(), values.type());
    values.convertTo(result, CV_32F, 1 / contrast.span, -contrast.low / contrast.span);
    cv::Mat samples = result.reshape(1);
    cv::max(samples, -1.0, samples);
    cv::min(samples, 4.0, samples);
    return result;
}

} // namespace gyxel::learning
