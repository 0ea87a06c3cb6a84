#include "operators/morphology/sizes/granulometry.h"

#include "core/values/pixels.h"
#include "operators/common/columns.h"
#include "operators/common/same_kind.h"

#include <opencv2/core.hpp>

#include <cmath>
#include <span>

namespace gyxel::morphology {
namespace {

double finiteSum(const cv::Mat& pixels) {
    if (pixels.depth() != CV_32F)
        return cv::sum(pixels)[0];
    double sum = 0;
    for (int y = 0; y < pixels.rows; ++y) {
        for (const float value : std::span(pixels.ptr<float>(y), pixels.cols))
            sum += std::isfinite(value) ? value : 0;
    }
    return sum;
}

struct Opening {
    int radius = 0;
    double volume = 0;
    double lost = 0;
};

} // namespace

Table granulometry(const Image& image, const ElementFamily& family, int maxRadius, int step, Border border,
                   Progress& progress) {
    const bool countsPixels = isTwoValued(image) || image.kind() == Kind::Labels;
    const cv::Mat pixels = countsPixels ? nonZero(image.pixels()) : image.pixels();
    cv::Mat left = pixels.clone();
    const auto volumeLeft = [&] { return finiteSum(left) / (countsPixels ? 255 : 1); };
    const double total = volumeLeft();
    std::vector<Opening> rows{{0, total, 0}};
    for (int radius = step; radius <= maxRadius; radius += step) {
        Progress part(progress, 1.0 * (radius - step) / maxRadius, 1.0 * radius / maxRadius);
        cv::min(left, opening(pixels, family(radius), border, part), left);
        const double volume = volumeLeft();
        rows.push_back({radius, volume, rows.back().volume - volume});
    }
    const Calibration& scale = image.calibration();
    const auto diameter = [&](const Opening& row) { return (2 * row.radius + 1) * scale.pixelWidth; };
    const auto share = [&](const Opening& row) { return total == 0 ? 0 : row.lost / std::abs(total); };
    return Table({columnOf("radius", rows, &Opening::radius, "px"), columnOf("diameter", rows, diameter, scale.unit),
                  columnOf("volume", rows, &Opening::volume), columnOf("lost", rows, &Opening::lost),
                  columnOf("share", rows, share), unitColumn(scale, rows.size())},
                 Plot{Plot::Style::Bars, "diameter", "share"});
}

} // namespace gyxel::morphology
