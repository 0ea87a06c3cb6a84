#include "operators/general/contrast/tones.h"

#include "operators/common/blocks.h"
#include "operators/common/same_kind.h"
#include "operators/common/samples.h"
#include "operators/general/arithmetic/curve.h"
#include "operators/general/histogram/histogram.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gyxel::general {
namespace {

constexpr int contrastBins = 65536;

/// The sample type of a result that runs from black to white.
SampleType displayType(const Image& image) {
    return image.type() == SampleType::Int32 ? SampleType::Float32 : image.type();
}

} // namespace

ValueRange toneRange(const Image& image) {
    return image.pixels().depth() <= CV_16U ? nominalRange(image.type()) : finiteRange(image);
}

ValueRange invertedRange(const Image& image) {
    const double object = isTwoValued(image) ? finiteRange(image).most : 0;
    return object > 0 ? ValueRange{0, object} : toneRange(image);
}

Image inverted(const Image& image, ValueRange range) {
    const double sum = range.least + range.most;
    auto pages = mapPages(image, [&](const cv::Mat& page) {
        if (page.depth() == CV_32F)
            return combineSamples<float, float>(page, page, CV_32F,
                                                [sum](double value, float) { return static_cast<float>(sum - value); });
        if (page.depth() == CV_32S || sum != nominalRange(image.type()).most)
            return mapSamples(page, page.depth(), [sum](double value) { return sum - value; });
        cv::Mat complement = newPixels(page.size(), page.type());
        forEachRowBand(page, [&](cv::Range rows) { cv::bitwise_not(page.rowRange(rows), complement.rowRange(rows)); });
        return complement;
    });
    return image.kind() == Kind::Mask ? image.withPages(pages) : withIntensities(image, pages);
}

Image gammaCorrected(const Image& image, double gamma, ValueRange range) {
    const auto corrected = [&](const cv::Mat& page) {
        return applyCurve(page, page.depth(), {Curve::Shape::Gamma, range, gamma});
    };
    return withIntensities(image, mapPages(image, corrected));
}

ValueRange centralRange(const Image& image, double share, Progress& progress) {
    if (share <= 0)
        return finiteRange(image);
    const ValueCounts histogram(image, contrastBins, progress);
    return {histogram.quantile(share), histogram.quantile(1 - share)};
}

Image stretched(const Image& image, ValueRange range) {
    const SampleType type = displayType(image);
    return withIntensities(image, applyCurve(image.pixels(), static_cast<int>(type),
                                             {Curve::Shape::Stretch, range, nominalRange(type).most}));
}

cv::Mat equalizeGlobally(const Image& image, Progress& progress) {
    const SampleType type = displayType(image);
    const ValueCounts histogram(image, contrastBins, progress);
    std::vector<double> below(histogram.counts.size());
    std::partial_sum(histogram.counts.begin(), histogram.counts.end(), below.begin());
    const double scale = nominalRange(type).most / std::max(below.back() - below.front(), 1.0);
    return mapSamples(image.pixels(), static_cast<int>(type), [&](double value) {
        return std::isnan(value) ? value : (below[histogram.binOf(value)] - below.front()) * scale;
    });
}

// OpenCV clips at a multiple of the mean count of a bin. That is meaningless with 65536 bins, so this uses 8 bits.
cv::Mat equalizeLocally(const cv::Mat& pixels, int tile, double limit) {
    requireFinite(pixels);
    cv::Mat bytes = pixels;
    if (const ValueRange range = finiteRange(pixels); pixels.depth() != CV_8U)
        bytes = mapSamples(pixels, CV_8U,
                           [&](double v) { return range.span() > 0 ? (v - range.least) / range.span() * 255 : 0; });
    const auto equalizer = cv::createCLAHE(limit, {std::max(bytes.cols / tile, 1), std::max(bytes.rows / tile, 1)});
    return mapChannels(bytes, [&](const cv::Mat& channel) {
        cv::Mat equalized;
        equalizer->apply(isolated(channel), equalized);
        return equalized;
    });
}

} // namespace gyxel::general
