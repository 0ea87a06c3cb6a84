#include "operators/general/filters/fourier.h"

#include "core/base/parallel.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <complex>
#include <numbers>

namespace gyxel {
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

} // namespace

cv::Mat fourierTransform(const cv::Mat& complex, Progress& progress) {
    return rolled(transformBothWays(complex, false, progress), {complex.cols / 2, complex.rows / 2});
}

cv::Mat inverseFourierTransform(const cv::Mat& spectrum, Progress& progress) {
    const cv::Mat uncentred = rolled(spectrum, {(spectrum.cols + 1) / 2, (spectrum.rows + 1) / 2});
    return transformBothWays(uncentred, true, progress) / static_cast<double>(spectrum.total());
}

} // namespace gyxel
