#include "operators/measure/pores/local_thickness.h"

#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "core/values/pixels.h"
#include "operators/distance/axis/medial_axis.h"
#include "operators/distance/maps/euclidean.h"
#include "operators/measure/pores/unpainted_pixels.h"

#include <opencv2/core.hpp>

#include <algorithm>

namespace gyxel::measure {
namespace {

/// The discs at the non-zero pixels of `centres`, the largest first.
template <class SquaredRadius>
std::vector<InscribedDisc> discsAt(const cv::Mat& centres, SquaredRadius squaredRadius) {
    const int count = cv::countNonZero(centres);
    checkMemory(static_cast<double>(count) * sizeof(InscribedDisc), "the list of this mask's discs");
    std::vector<InscribedDisc> discs;
    discs.reserve(count);
    for (int y = 0; y < centres.rows; ++y) {
        const int* row = centres.ptr<int>(y);
        for (int x = 0; x < centres.cols; ++x) {
            if (row[x] != 0)
                discs.push_back({{x, y}, squaredRadius(cv::Point(x, y))});
        }
    }
    std::ranges::sort(discs, std::greater(), &InscribedDisc::squaredRadius);
    return discs;
}

std::vector<InscribedDisc> coveringDiscs(const cv::Mat& mask, Border border, cv::Size2d pixel, Progress& progress) {
    Progress mapping(progress, 0, 0.4);
    if (pixel.width == pixel.height) {
        Progress thinning(progress, 0.4, 1);
        const cv::Mat axis = distance::medialAxis(distance::squaredMap(mask, border, mapping), Metric::parse("squared"),
                                                  border, thinning);
        return discsAt(axis, [&](cv::Point at) -> double { return axis.at<int>(at); });
    }
    const distance::Offsets nearest = distance::nearestBackground(mask, border, pixel, mapping);
    const double aspect = pixel.height / pixel.width;
    return discsAt(nearest.dx | nearest.dy, [&](cv::Point at) {
        const cv::Point2d move(nearest.dx.at<int>(at), nearest.dy.at<int>(at) * aspect);
        return move.dot(move);
    });
}

} // namespace

cv::Mat localThickness(const cv::Mat& mask, Border border, cv::Size2d pixel, Progress& progress) {
    Progress finding(progress, 0, 0.5);
    const std::vector<InscribedDisc> discs = coveringDiscs(mask, border, pixel, finding);
    cv::Mat thickness = zeroPixels(mask.size(), CV_32F);
    forEachBand(mask.rows, 128, progress, [&](int begin, int end) {
        UnpaintedPixels unpainted(mask, {0, begin, mask.cols, end - begin}, pixel, thickness);
        for (const InscribedDisc& disc : discs) {
            progress.check();
            unpainted.paint(disc);
        }
    });
    return thickness;
}

} // namespace gyxel::measure
