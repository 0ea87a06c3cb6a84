#include "operators/learning/stains/stains.h"

#include "core/base/error.h"
#include "core/values/pixels.h"
#include "operators/common/samples.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <locale>
#include <sstream>
#include <vector>

namespace gyxel::learning {
namespace {

/// Three stains whose unit vectors span a smaller volume cannot be told apart. For two, it is the sine of their angle.
constexpr double leastVolume = 0.05;

/// Empty unless each part between slashes is three numbers.
std::vector<cv::Vec3d> unitRows(std::string text) {
    std::ranges::replace(text, ',', ' ');
    std::istringstream parts(text);
    std::vector<cv::Vec3d> rows;
    for (std::string part; std::getline(parts, part, '/');) {
        std::istringstream numbers(part);
        numbers.imbue(std::locale::classic());
        cv::Vec3d row;
        std::string surplus;
        if (!(numbers >> row[0] >> row[1] >> row[2]) || numbers >> surplus)
            return {};
        rows.push_back(cv::normalize(row));
    }
    return rows;
}

/// Evenly spaced pixels that are not nearly white.
std::vector<cv::Vec3d> stainedPixels(const cv::Mat& densities) {
    constexpr double leastDensity = 0.15;
    constexpr double enough = 250'000;
    const int step = cvCeil(std::sqrt(static_cast<double>(densities.total()) / enough));
    std::vector<cv::Vec3d> stained;
    for (int y = 0; y < densities.rows; y += step) {
        for (int x = 0; x < densities.cols; x += step) {
            if (const cv::Vec3d density = densities.at<cv::Vec3f>(y, x); cv::norm(density) > leastDensity)
                stained.push_back(density);
        }
    }
    return stained;
}

} // namespace

Stains parseStains(std::string_view text) {
    if (text == "he")
        text = "0.650 0.704 0.286/0.072 0.990 0.105";
    else if (text == "hdab")
        text = "0.650 0.704 0.286/0.268 0.570 0.776";
    std::vector<cv::Vec3d> rows = unitRows(std::string(text));
    if (rows.size() == 2)
        rows.push_back(cv::normalize(rows[0].cross(rows[1])));
    if (rows.size() != 3) {
        throw UsageError("these are not stains; give he, hdab, auto, or the red, green and blue densities of two or "
                         "three stains, as in \"0.65 0.70 0.29/0.07 0.99 0.11\"");
    }
    Stains stains;
    for (int stain = 0; stain < 3; ++stain) {
        for (int channel = 0; channel < 3; ++channel)
            stains(stain, channel) = rows[stain][channel];
    }
    if (std::abs(cv::determinant(stains)) < leastVolume)
        throw UsageError("these stains are too much alike to be separated; give stains of different colours");
    return stains;
}

cv::Mat opticalDensities(const cv::Mat& pixels, double white) {
    return mapSamples(pixels, CV_32F, [=](double value) { return std::log10(white / std::max(value, white / 1000)); });
}

std::optional<std::string> estimateStains(const cv::Mat& densities) {
    constexpr std::size_t leastPixels = 100;
    const std::vector<cv::Vec3d> stained = stainedPixels(densities);
    if (stained.size() < leastPixels)
        return std::nullopt;
    cv::Matx33d moments;
    for (const cv::Vec3d& density : stained)
        moments += density * density.t();
    cv::Vec3d strengths;
    cv::Matx33d axes;
    cv::eigen(moments, strengths, axes);
    cv::Vec3d along(axes(0, 0), axes(0, 1), axes(0, 2));
    along *= std::copysign(1.0, along.dot(cv::Vec3d::all(1)));
    const cv::Vec3d across(axes(1, 0), axes(1, 1), axes(1, 2));

    std::vector<double> angles(stained.size());
    std::ranges::transform(stained, angles.begin(), [&](const cv::Vec3d& density) {
        return std::atan2(density.dot(across), density.dot(along));
    });
    std::ranges::sort(angles);
    const std::size_t outliers = angles.size() / 100;
    const auto stainAt = [&](double angle) { return std::cos(angle) * along + std::sin(angle) * across; };
    cv::Vec3d first = stainAt(angles[outliers]);
    cv::Vec3d second = stainAt(angles[angles.size() - 1 - outliers]);
    if (cv::norm(first.cross(second)) < 2 * leastVolume)
        return std::nullopt;
    if (first[0] < second[0])
        std::swap(first, second);
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << std::fixed << std::setprecision(3) << first[0] << ' ' << first[1] << ' ' << first[2] << '/' << second[0]
         << ' ' << second[1] << ' ' << second[2];
    return text.str();
}

std::array<cv::Mat, 3> unmix(const cv::Mat& densities, const Stains& stains) {
    cv::Mat amounts;
    cv::transform(densities, amounts, stains.inv().t());
    std::array<cv::Mat, 3> planes;
    cv::split(amounts, planes.data());
    return planes;
}

} // namespace gyxel::learning
