#include "operators/general/edges/derivatives.h"

#include "core/values/row_bands.h"
#include "operators/common/lines.h"
#include "operators/common/samples.h"
#include "operators/general/arithmetic/double_kernel.h"
#include "operators/general/edges/volume_derivatives.h"
#include "operators/general/smoothing/smoothing.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace gyxel::general {
namespace {

cv::Mat_<float> derivative(const cv::Mat& reals, int orderX, int orderY, double scale) {
    cv::Mat result = newPixels(reals.size(), reals.type());
    // A band is a view, through which the filter sees the rows around it.
    forEachRowBand(reals, [&](cv::Range rows) {
        cv::Sobel(reals.rowRange(rows), result.rowRange(rows), -1, orderX, orderY, 3, scale, 0, cv::BORDER_REFLECT);
    });
    return atDepth(result, CV_32F);
}

/// Shortens the gradients beyond `knee` to at most twice that length. Their order and directions stay.
Gradient compressed(const Gradient& gradient, double knee, double steepest) {
    const cv::Mat factors = mapSamples(gradient.magnitude, CV_64F, [&](double length) {
        return length > knee ? knee * (1 + std::log(length / knee) / std::log(steepest / knee)) / length : 1;
    });
    const auto scaled = [&](const cv::Mat& part) {
        return transformPixels<float, double>(
            part, factors, [](float value, double factor) { return static_cast<float>(value * factor); });
    };
    return {scaled(gradient.alongX), scaled(gradient.alongY), scaled(gradient.magnitude)};
}

} // namespace

Gradient sobelGradient(const cv::Mat& grey, double sigma, Progress& progress) {
    const cv::Mat smooth = gaussianBlur(grey, sigma, progress);
    Gradient gradient{derivative(smooth, 1, 0, 1 / 8.0), derivative(smooth, 0, 1, 1 / 8.0),
                      newPixels(grey.size(), CV_32F)};
    // In doubles the squares are exact, and cannot overflow.
    forEachRowBand(gradient.magnitude, [&](cv::Range rows) {
        for (int y = rows.start; y < rows.end; ++y)
            writeLengths(gradient.magnitude.ptr<float>(y), gradient.alongX.ptr<float>(y), gradient.alongY.ptr<float>(y),
                         grey.cols);
    });
    return gradient;
}

cv::Mat laplacianOf(const cv::Mat& grey, double sigma, Progress& progress) {
    const cv::Mat smooth = gaussianBlur(grey, sigma, progress);
    cv::Mat result = newPixels(smooth.size(), smooth.type());
    cv::Laplacian(smooth, result, -1, 1, 1, 0, cv::BORDER_REFLECT);
    return atDepth(result, CV_32F);
}

cv::Mat cannyEdges(const Gradient& gradient, double low, double high) {
    const double steepest = finiteRange(gradient.magnitude).most;
    if (steepest <= high)
        return zeroPixels(gradient.magnitude.size(), CV_8U);
    // OpenCV takes gradients of 16 bits, in which one extreme pixel would leave no room for the other edges.
    if (high > 0 && steepest > 8000 * high)
        return cannyEdges(compressed(gradient, 20 * high, steepest), low, high);
    const double scale = 16000 / steepest;
    cv::Mat alongX;
    cv::Mat alongY;
    gradient.alongX.convertTo(alongX, CV_16S, scale);
    gradient.alongY.convertTo(alongY, CV_16S, scale);
    cv::Mat edges = newPixels(alongX.size(), CV_8U);
    cv::Canny(alongX, alongY, edges, low * scale, high * scale, true);
    return edges;
}

cv::Mat ridgeStrength(const cv::Mat& grey, double sigma, double widest, Objects objects, Progress& progress,
                      const Slicing& slicing) {
    const int steps = static_cast<int>(std::ceil(2 * std::log2(widest / sigma)));
    cv::Mat_<float> best = zeroPixels(grey.size(), CV_32F);
    for (int step = 0; step <= steps; ++step) {
        const double width = sigma * std::pow(widest / sigma, double(step) / std::max(steps, 1));
        Progress part(progress, step / (steps + 1.0), (step + 1) / (steps + 1.0));
        if (slicing.count > 1) {
            best = transformPixels<float, float>(best, volumeRidgesAt(grey, slicing, width, objects, part),
                                                 [](float a, float b) { return std::max(a, b); });
            continue;
        }
        const cv::Mat smooth = gaussianBlur(grey, width, part);
        const double scale = (objects == Objects::Bright ? -1 : 1) * width * width / 4;
        const cv::Mat_<float> xx = derivative(smooth, 2, 0, scale);
        const cv::Mat_<float> xy = derivative(smooth, 1, 1, scale);
        const cv::Mat_<float> yy = derivative(smooth, 0, 2, scale);
        forEachLine(best.rows, part, [&](int y) {
            for (int x = 0; x < best.cols; ++x) {
                const double mean = (double{xx(y, x)} + yy(y, x)) / 2;
                const double half = (double{xx(y, x)} - yy(y, x)) / 2;
                const double spread = std::sqrt(half * half + double{xy(y, x)} * xy(y, x));
                best(y, x) = std::max(best(y, x), static_cast<float>(mean + spread - std::abs(mean - spread)));
            }
        });
    }
    return best;
}

} // namespace gyxel::general
