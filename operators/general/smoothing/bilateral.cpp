#include "operators/general/smoothing/smoothing.h"

#include "operators/common/lines.h"
#include "operators/common/padding.h"
#include "operators/common/samples.h"
#include "operators/general/arithmetic/curve.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace gyxel::general {
namespace {

/// OpenCV's filter takes only float32, and its table of weights needs a moderate range.
cv::Mat bilateralByTable(const cv::Mat& pixels, ValueRange range, int radius, double sigma, double contrast,
                         Progress& progress) {
    const cv::Mat unit = applyCurve(pixels, CV_32F, {Curve::Shape::Stretch, range});
    cv::Mat smooth = newPixels(unit.size(), unit.type());
    constexpr int rowsAtOnce = 256;
    for (int y = 0; y < unit.rows; y += rowsAtOnce) {
        progress.report(double(y) / unit.rows);
        const cv::Range rows(y, std::min(y + rowsAtOnce, unit.rows));
        cv::Mat band;
        cv::copyMakeBorder(unit.rowRange(rows), band, radius, radius, 0, 0, cv::BORDER_REFLECT);
        cv::Mat filtered;
        cv::bilateralFilter(band, filtered, 2 * radius + 1, std::clamp(contrast / range.span(), 1e-6, 1e6), sigma,
                            cv::BORDER_REFLECT);
        filtered.rowRange(radius, radius + rows.size()).copyTo(smooth.rowRange(rows));
    }
    return mapSamples(smooth, pixels.depth(),
                      [&](double share) { return range.least + std::clamp(share, 0.0, 1.0) * range.span(); });
}

/// Filters the pixel `at` of a padded image. As in OpenCV, the window is a disc, and colours differ by the sum of
/// their differences.
void bilateralAt(const cv::Mat& wide, cv::Point at, int radius, double sigma, double contrast, double* result) {
    const int channels = wide.channels();
    const auto* own = wide.ptr<double>(at.y, at.x);
    std::array<double, 3> sums{};
    double total = 0;
    for (int dy = -radius; dy <= radius; ++dy) {
        const auto reach = static_cast<int>(std::sqrt(radius * radius - dy * dy));
        for (int dx = -reach; dx <= reach; ++dx) {
            const auto* other = wide.ptr<double>(at.y + dy, at.x + dx);
            double step = 0;
            for (int channel = 0; channel < channels; ++channel)
                step += std::abs(other[channel] - own[channel]) / contrast;
            const double weight = std::exp(-(step * step + (dx * dx + dy * dy) / (sigma * sigma)) / 2);
            for (int channel = 0; channel < channels; ++channel)
                sums[channel] += weight * other[channel];
            total += weight;
        }
    }
    for (int channel = 0; channel < channels; ++channel)
        result[channel] = sums[channel] / total;
}

} // namespace

cv::Mat bilateralFilter(const cv::Mat& pixels, double sigma, double contrast, Progress& progress) {
    const ValueRange range = finiteRange(pixels);
    if (contrast == 0 || range.span() == 0)
        return pixels;
    const int radius = static_cast<int>(std::ceil(2 * sigma));
    // The table has 4096 steps over the range. One extreme pixel would put all the others on the same step.
    if (range.span() <= 4096 * contrast)
        return bilateralByTable(pixels, range, radius, sigma, contrast, progress);
    const cv::Mat wide = atDepth(padded(pixels, Margins::all(radius), Padding::Mirror), CV_64F);
    cv::Mat smooth = newPixels(pixels.size(), wide.type());
    forEachLine(pixels.rows, progress, [&](int y) {
        progress.check();
        for (int x = 0; x < pixels.cols; ++x)
            bilateralAt(wide, {x + radius, y + radius}, radius, sigma, contrast, smooth.ptr<double>(y, x));
    });
    return atDepth(smooth, pixels.depth());
}

} // namespace gyxel::general
