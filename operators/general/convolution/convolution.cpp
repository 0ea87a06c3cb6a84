#include "operators/general/convolution/convolution.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/values/row_bands.h"
#include "operators/common/samples.h"
#include "operators/general/arithmetic/double_kernel.h"

#include <opencv2/imgproc.hpp>

#include <atomic>
#include <cfloat>
#include <cmath>

namespace gyxel::general {
namespace {

/// A kernel with more weights goes through the Fourier transform.
constexpr std::size_t mostDirect = 49;

cv::Mat correlated(const cv::Mat& samples, const cv::Mat& weights) {
    cv::Mat sums = newPixels(samples.size(), samples.type());
    // A band is a view, through which the filter sees the rows around it. A Fourier transform takes the whole image,
    // since its rounding would depend on the bands.
    const auto filter = [&](cv::Range rows) {
        cv::filter2D(samples.rowRange(rows), sums.rowRange(rows), -1, weights,
                     {(weights.cols - 1) / 2, (weights.rows - 1) / 2}, 0, cv::BORDER_REFLECT);
    };
    if (weights.total() <= mostDirect)
        forEachRowBand(samples, filter);
    else
        filter({0, samples.rows});
    return sums;
}

/// What `correlated` gives for few weights, as floats and several times faster. Empty if a sum is not finite. Floats
/// must hold the `pixels`.
cv::Mat correlatedInFloats(const cv::Mat& pixels, const cv::Mat1d& weights) {
    cv::Mat sums = newPixels(pixels.size(), CV_32FC(pixels.channels()));
    std::atomic<bool> areFinite = true;
    forEachRowBand(sums, [&](cv::Range rows) {
        cv::Mat wide;
        cv::copyMakeBorder(pixels.rowRange(rows), wide, (weights.rows - 1) / 2, weights.rows / 2,
                           (weights.cols - 1) / 2, weights.cols / 2, cv::BORDER_REFLECT);
        wide = atDepth(wide, CV_32F);
        std::vector<WeightedRow> terms;
        for (int y = rows.start; y < rows.end; ++y) {
            terms.clear();
            for (int row = 0; row < weights.rows; ++row) {
                for (int x = 0; x < weights.cols; ++x)
                    terms.push_back({wide.ptr<float>(y - rows.start + row, x), weights(row, x)});
            }
            writeWeightedSums(sums.ptr<float>(y), terms, sums.cols * sums.channels());
        }
        if (!allFinite(sums.rowRange(rows)))
            areFinite = false;
    });
    return areFinite ? sums : cv::Mat();
}

/// The Fourier transform spreads the rounding error of a huge sample over a whole tile. Such samples are therefore
/// taken out and filtered apart, and count only where the kernel reaches them.
cv::Mat correlatedByMagnitude(const cv::Mat& samples, const cv::Mat& weights) {
    const ValueRange range = finiteRange(samples);
    const double greatest = std::max(range.most, -range.least);
    if (greatest <= 0x1p32)
        return correlated(samples, weights);
    const auto isHuge = [&](double value) { return std::abs(value) > 1e-6 * greatest; };
    const cv::Mat reach = correlated(mapSamples(samples, CV_64F, isHuge),
                                     mapSamples(weights, CV_64F, [](double weight) { return weight != 0; }));
    const cv::Mat huge = mapSamples(samples, CV_64F, [&](double value) { return isHuge(value) ? value : 0; });
    const cv::Mat isReached = mapSamples(reach, CV_64F, [](double count) { return count > 0.5; });
    const cv::Mat rest = mapSamples(samples, CV_64F, [&](double value) { return isHuge(value) ? 0 : value; });
    cv::Mat sums = correlatedByMagnitude(rest, weights);
    cv::accumulateProduct(correlated(huge, weights), isReached, sums);
    return sums;
}

} // namespace

cv::Mat parseKernel(const std::string& text) {
    std::vector<double> weights;
    int rows = 0;
    std::size_t width = 0;
    for (const std::string& row : splitText(text, '/')) {
        for (const std::string& cell : splitText(row, ' ')) {
            const auto weight = parseReal(cell);
            if (!cell.empty() && (!weight || std::abs(*weight) > FLT_MAX))
                throw UsageError("'" + cell + "' in cells is not a number; write rows such as 1 2 1/2 4 2/1 2 1");
            if (weight)
                weights.push_back(*weight);
        }
        width = rows++ == 0 ? weights.size() : width;
        if (width == 0 || weights.size() != width * rows)
            throw UsageError("the rows of cells are empty or differ in length; write rows such as 1 2 1/2 4 2/1 2 1");
    }
    return cv::Mat(weights, true).reshape(1, rows);
}

cv::Mat convolve(const cv::Mat& pixels, const cv::Mat& kernel, bool normalize) {
    cv::Mat weights;
    cv::flip(atDepth(kernel, CV_64F), weights, -1);
    constexpr int widest = 1025;
    if (weights.cols > widest || weights.rows > widest || !allFinite(weights))
        throw Error("the kernel holds NaN or is wider than 1025 pixels; run replace_nan or crop on it first");
    // In the Fourier transform one NaN would spoil a whole tile.
    if (weights.total() > mostDirect)
        requireFinite(pixels);
    const double sum = cv::sum(weights)[0];
    if (normalize && std::abs(sum) > 1e-6 * cv::norm(weights, cv::NORM_L1))
        weights /= sum;
    if (weights.total() <= mostDirect && pixels.depth() != CV_32S) {
        if (cv::Mat sums = correlatedInFloats(isolated(pixels), weights); !sums.empty())
            return sums;
    }
    const cv::Mat samples = isolated(atDepth(pixels, CV_64F));
    const cv::Mat sums =
        weights.total() > mostDirect ? correlatedByMagnitude(samples, weights) : correlated(samples, weights);
    if (const ValueRange range = finiteRange(sums); std::isinf(static_cast<float>(std::max(range.most, -range.least))))
        throw Error("the result is too large for float32; scale the kernel down");
    return atDepth(sums, CV_32F);
}

} // namespace gyxel::general
