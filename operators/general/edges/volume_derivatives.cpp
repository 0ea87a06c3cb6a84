#include "operators/general/edges/volume_derivatives.h"

#include "operators/common/components.h"
#include "operators/common/lines.h"
#include "operators/common/slice_filters.h"
#include "operators/general/smoothing/smoothing.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gyxel::general {
namespace {

/// The derivative of these orders along x, y and z, as float32. `smoothsAcross` gives Sobel's weights.
cv::Mat_<float> differences(const cv::Mat& reals, const Slicing& slicing, cv::Point3i order, bool smoothsAcross,
                            Progress& progress) {
    const auto kernel = [&](int times, double step) -> std::vector<double> {
        if (times == 0)
            return smoothsAcross ? std::vector{0.25, 0.5, 0.25} : std::vector{1.0};
        const double square = step * step;
        return times == 1 ? std::vector{-0.5 / step, 0.0, 0.5 / step}
                          : std::vector{1 / square, -2 / square, 1 / square};
    };
    const cv::Mat flat = mapSlices(reals, slicing.count, progress, [&](const cv::Mat& slice) {
        cv::Mat filtered;
        cv::sepFilter2D(slice, filtered, -1, kernel(order.x, 1), kernel(order.y, slicing.voxel.y), {-1, -1}, 0,
                        cv::BORDER_REFLECT);
        return filtered;
    });
    return atDepth(filterAlongZ(flat, slicing.count, kernel(order.z, slicing.voxel.z), progress), CV_32F);
}

/// The middle eigenvalue of a symmetric matrix minus the size of its lowest, by the formula of Smith 1961.
double lineStrength(cv::Point3d diagonal, double xy, double xz, double yz) {
    const double mean = (diagonal.x + diagonal.y + diagonal.z) / 3;
    const cv::Point3d d = diagonal - cv::Point3d(mean, mean, mean);
    const double spread = std::sqrt((d.dot(d) + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
    if (mean <= 0 || spread == 0)
        return 0;
    const double determinant = d.x * (d.y * d.z - yz * yz) - xy * (xy * d.z - yz * xz) + xz * (xy * yz - d.y * xz);
    const double angle = std::acos(std::clamp(determinant / (2 * spread * spread * spread), -1.0, 1.0)) / 3;
    const auto eigenvalue = [&](int thirds) {
        return mean + 2 * spread * std::cos(angle + thirds * 2 * std::numbers::pi / 3);
    };
    return std::max(eigenvalue(2) - std::abs(eigenvalue(1)), 0.0);
}

} // namespace

Gradient volumeGradient(const cv::Mat& grey, const Slicing& slicing, double sigma, Progress& progress) {
    const cv::Mat smooth = gaussianBlur(grey, sigma, progress, slicing);
    Gradient gradient{.alongX = differences(smooth, slicing, {1, 0, 0}, true, progress),
                      .alongY = differences(smooth, slicing, {0, 1, 0}, true, progress),
                      .alongZ = differences(smooth, slicing, {0, 0, 1}, true, progress)};
    gradient.magnitude = gradient.alongZ;
    const auto length = [](double a, double b) { return static_cast<float>(std::sqrt(a * a + b * b)); };
    for (const cv::Mat& part : {gradient.alongX, gradient.alongY})
        gradient.magnitude = transformPixels<float, float>(gradient.magnitude, part, length);
    return gradient;
}

cv::Mat volumeCannyEdges(const Gradient& gradient, const Slicing& slicing, double low, double high,
                         Progress& progress) {
    const cv::Mat1f magnitude = gradient.magnitude;
    const Extent extent{magnitude.cols, magnitude.rows / slicing.count, slicing.count};
    const auto magnitudeAt = [&](cv::Point3i at) {
        return extent.contains(at) ? magnitude(at.z * extent.height + at.y, at.x) : 0;
    };
    cv::Mat1b weak = zeroPixels(magnitude.size(), CV_8U);
    cv::Mat1b strong = zeroPixels(magnitude.size(), CV_8U);
    forEachLine(magnitude.rows, progress, [&](int row) {
        for (int x = 0; x < extent.width; ++x) {
            const float own = magnitude(row, x);
            if (own <= low)
                continue;
            const cv::Point3d rise(gradient.alongX.at<float>(row, x),
                                   gradient.alongY.at<float>(row, x) / slicing.voxel.y,
                                   gradient.alongZ.at<float>(row, x) / slicing.voxel.z);
            // Rounding then takes an axis from 22.5° on, as in a plane.
            const cv::Point3d step = rise * (1.2 / std::max({std::abs(rise.x), std::abs(rise.y), std::abs(rise.z)}));
            const cv::Point3i at(x, row % extent.height, row / extent.height);
            if (own > magnitudeAt(at - cv::Point3i(step)) && own >= magnitudeAt(at + cv::Point3i(step))) {
                weak(row, x) = 255;
                strong(row, x) = own > high ? 255 : 0;
            }
        }
    });
    const Components edges(weak, Components::Phase::Object, {VoxelConnectivity::TwentySix, slicing.count}, progress);
    return edges.keep(edges.meet(strong), progress);
}

cv::Mat volumeLaplacian(const cv::Mat& grey, const Slicing& slicing, double sigma, Progress& progress) {
    const cv::Mat smooth = gaussianBlur(grey, sigma, progress, slicing);
    cv::Mat sum = differences(smooth, slicing, {2, 0, 0}, false, progress);
    sum += differences(smooth, slicing, {0, 2, 0}, false, progress);
    sum += differences(smooth, slicing, {0, 0, 2}, false, progress);
    return sum;
}

cv::Mat volumeRidgesAt(const cv::Mat& grey, const Slicing& slicing, double sigma, Objects objects, Progress& progress) {
    const cv::Mat smooth = gaussianBlur(grey, sigma, progress, slicing);
    std::vector<cv::Mat_<float>> hessian;
    for (const cv::Point3i order : {cv::Point3i(2, 0, 0), {0, 2, 0}, {0, 0, 2}, {1, 1, 0}, {1, 0, 1}, {0, 1, 1}})
        hessian.push_back(differences(smooth, slicing, order, false, progress));
    const double scale = (objects == Objects::Bright ? -1 : 1) * sigma * sigma;
    cv::Mat_<float> strength = newPixels(grey.size(), CV_32F);
    forEachLine(grey.rows, progress, [&](int y) {
        for (int x = 0; x < grey.cols; ++x) {
            const auto at = [&](int entry) { return scale * hessian[entry](y, x); };
            strength(y, x) = static_cast<float>(lineStrength({at(0), at(1), at(2)}, at(3), at(4), at(5)));
        }
    });
    return strength;
}

} // namespace gyxel::general
