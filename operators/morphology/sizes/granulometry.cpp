#include "operators/morphology/sizes/granulometry.h"

#include "core/values/pixels.h"
#include "operators/common/same_kind.h"

#include <cmath>
#include <opencv2/core.hpp>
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

std::vector<double> openedVolumes(const cv::Mat& pixels, const ElementFamily& family, int maxRadius, int step,
                                  Border border, Progress& progress) {
    cv::Mat left = pixels.clone();
    std::vector<double> volumes{finiteSum(left)};
    for (int radius = step; radius <= maxRadius; radius += step) {
        Progress part(progress, 1.0 * (radius - step) / maxRadius, 1.0 * radius / maxRadius);
        cv::min(left, opening(pixels, family(radius), border, part), left);
        volumes.push_back(finiteSum(left));
    }
    return volumes;
}

} // namespace

Table granulometry(const Image& image, const ElementFamily& family, int maxRadius, int step, Border border,
                   Progress& progress) {
    const bool countsPixels = isTwoValued(image) || image.kind() == Kind::Labels;
    const std::vector<double> sums = openedVolumes(countsPixels ? nonZero(image.pixels()) : image.pixels(), family,
                                                   maxRadius, step, border, progress);
    const Calibration& calibration = image.calibration();
    Column::Integers radii;
    Column::Reals diameters;
    Column::Reals volumes;
    Column::Reals losses;
    Column::Reals shares;
    for (const double sum : sums) {
        const double volume = countsPixels ? sum / 255 : sum;
        radii.push_back(std::ssize(radii) * step);
        diameters.push_back(static_cast<double>(2 * radii.back() + 1) * calibration.pixelWidth);
        losses.push_back(volumes.empty() ? 0 : volumes.back() - volume);
        volumes.push_back(volume);
        shares.push_back(volumes.front() == 0 ? 0 : losses.back() / std::abs(volumes.front()));
    }
    return Table({{"radius", radii},
                  {"diameter", diameters},
                  {"volume", volumes},
                  {"lost", losses},
                  {"share", shares},
                  {"unit", Column::Texts(radii.size(), calibration.unit)}},
                 Plot{Plot::Style::Bars, "diameter", "share"});
}

} // namespace gyxel::morphology
