#include "operators/general/fourier/fourier.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "operators/common/lines.h"
#include "operators/common/samples.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <complex>
#include <numbers>

namespace gyxel::general {
namespace {

using ComplexRows = cv::Mat_<std::complex<double>>;

/// OpenCV's time grows with the sum of the prime factors.
bool hasOnlySmallFactors(int length) {
    constexpr int largest = 61;
    for (int factor = 2; factor <= largest; ++factor) {
        while (length % factor == 0)
            length /= factor;
    }
    return length == 1;
}

/// Transforms each row in place, as a convolution with a chirp at a length that suits OpenCV.
void chirpRows(ComplexRows rows, int sign, Progress& progress) {
    const int length = rows.cols;
    const int padded = cv::getOptimalDFTSize(2 * length - 1);
    ComplexRows chirp(1, length);
    ComplexRows filter = zeroPixels({padded, 1}, CV_64FC2);
    for (int k = 0; k < length; ++k) {
        const auto turns = static_cast<double>(std::int64_t{k} * k % (2 * length));
        chirp(k) = std::polar(1.0, sign * std::numbers::pi * turns / length);
        filter(k) = filter((padded - k) % padded) = std::conj(chirp(k));
    }
    cv::dft(filter, filter);
    forEachBand(rows.rows, 16, progress, [&](int begin, int end) {
        ComplexRows work(1, padded);
        for (int y = begin; y < end; ++y) {
            std::fill_n(work[0], padded, 0);
            std::transform(rows[y], rows[y] + length, chirp[0], work[0], std::multiplies());
            cv::dft(work, work);
            std::transform(work[0], work[0] + padded, filter[0], work[0], std::multiplies());
            cv::dft(work, work, cv::DFT_INVERSE | cv::DFT_SCALE);
            std::transform(work[0], work[0] + length, chirp[0], rows[y], std::multiplies());
        }
    });
}

cv::Mat transformBothWays(cv::Mat complex, bool inverse, Progress& progress) {
    for (int axis = 0; axis < 2; ++axis) {
        cv::Mat rows = newPixels({complex.rows, complex.cols}, CV_64FC2);
        cv::transpose(complex, rows);
        if (!hasOnlySmallFactors(rows.cols))
            chirpRows(rows, inverse ? 1 : -1, progress);
        else if (rows.cols > 1)
            cv::dft(rows, rows, cv::DFT_ROWS | (inverse ? cv::DFT_INVERSE : 0));
        progress.report((axis + 1) / 2.0);
        complex = rows;
    }
    return complex;
}

/// Moves every pixel right and down by `shift`, around the edges.
cv::Mat rolled(const ComplexRows& complex, cv::Point shift) {
    ComplexRows moved = newPixels(complex.size(), CV_64FC2);
    for (int y = 0; y < complex.rows; ++y) {
        const auto* end = complex[y] + complex.cols;
        std::rotate_copy(complex[y], end - shift.x, end, moved[(y + shift.y) % complex.rows]);
    }
    return moved;
}

cv::Mat complexOf(const cv::Mat& real, const cv::Mat& imaginary) {
    requireFinite(real);
    requireFinite(imaginary);
    cv::Mat complex = newPixels(real.size(), CV_64FC2);
    cv::merge(std::vector{atDepth(real, CV_64F), atDepth(imaginary, CV_64F)}, complex);
    return complex;
}

cv::Mat complexPart(const cv::Mat& complex, int channel) {
    cv::Mat part;
    cv::extractChannel(complex, part, channel);
    cv::Mat narrow = atDepth(part, CV_32F);
    if (!allFinite(narrow))
        throw Error("the result is too large for float32; scale the values down first");
    return narrow;
}

} // namespace

Spectrum fourierTransform(const cv::Mat& grey, Progress& progress) {
    const cv::Mat spectrum = rolled(transformBothWays(complexOf(grey, zeroPixels(grey.size(), CV_8U)), false, progress),
                                    {grey.cols / 2, grey.rows / 2});
    const auto logMagnitude = [](const cv::Vec2d& value) { return static_cast<float>(std::log1p(cv::norm(value))); };
    return {complexPart(spectrum, 0), complexPart(spectrum, 1), transformPixels<cv::Vec2d>(spectrum, logMagnitude)};
}

cv::Mat inverseFourierTransform(const cv::Mat& real, const cv::Mat& imaginary, Progress& progress) {
    const cv::Mat uncentred = rolled(complexOf(real, imaginary), {(real.cols + 1) / 2, (real.rows + 1) / 2});
    return complexPart(transformBothWays(uncentred, true, progress) / static_cast<double>(real.total()), 0);
}

} // namespace gyxel::general
