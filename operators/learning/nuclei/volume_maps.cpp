#include "operators/learning/nuclei/volume_maps.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/values/pixels.h"

#include <opencv2/core.hpp>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

namespace gyxel::learning {
namespace {

/// The number of voxels along x, y and z.
using Sides = std::array<int, 3>;

/// `size` differs from that of `image` along one axis at most.
cv::Mat stretched(const cv::Mat& image, cv::Size size) {
    cv::Mat result;
    const bool shrinks = size.width < image.cols || size.height < image.rows;
    cv::resize(image, result, size, 0, 0, shrinks ? cv::INTER_AREA : cv::INTER_LINEAR);
    return result;
}

/// A row for each slice.
cv::Mat resampledVolume(const cv::Mat& joined, Extent extent, Sides sides) {
    const double area = static_cast<double>(sides[0]) * sides[1];
    const double samples = area * std::max(extent.depth, sides[2]) * joined.channels();
    checkMemory(10 * samples, "finding nuclei in this volume");
    if (samples > 1 << 30)
        throw Error("the volume is too large for nuclei of this size; crop it, or run it by tiles");
    cv::Mat rows(extent.depth, sides[0] * sides[1], joined.type());
    for (int z = 0; z < extent.depth; ++z) {
        const cv::Mat slice = joined.rowRange(z * extent.height, (z + 1) * extent.height);
        stretched(stretched(slice, {sides[0], extent.height}), {sides[0], sides[1]}).reshape(0, 1).copyTo(rows.row(z));
    }
    return stretched(rows, {rows.cols, sides[2]});
}

/// Calls `visit(row, column, index)` for the voxels of one plane across `axis`, in a block of those sides.
template <class Visit>
void forEachInPlane(Sides sides, int axis, int plane, const Visit& visit) {
    const std::array<std::int64_t, 3> strides{1, sides[0], std::int64_t{sides[0]} * sides[1]};
    const int across = axis == 0 ? 1 : 0;
    const int down = axis == 2 ? 1 : 2;
    for (int row = 0; row < sides[down]; ++row) {
        for (int column = 0; column < sides[across]; ++column)
            visit(row, column, plane * strides[axis] + row * strides[down] + column * strides[across]);
    }
}

double meanSquaredDifference(const cv::Mat& a, const cv::Mat& b) {
    return cv::norm(a, b, cv::NORM_L2SQR) / static_cast<double>(a.total());
}

} // namespace

double estimateSliceSpacing(const cv::Mat& joined, Extent extent, double diameter) {
    const int reach = std::min(cvRound(0.6 * diameter), std::min(extent.width, extent.height) / 2);
    if (reach < 2)
        return 1;
    // Along rows alone, since columns run from one slice into the next.
    const auto within = [&](int lag) {
        return meanSquaredDifference(joined.colRange(lag, joined.cols), joined.colRange(0, joined.cols - lag));
    };
    int lag = 1;
    double below = within(1);
    double above = within(2);
    double spacing = 1;
    for (int slices = 1; slices <= extent.depth / 2; ++slices) {
        const int rows = slices * extent.height;
        const double between =
            meanSquaredDifference(joined.rowRange(rows, joined.rows), joined.rowRange(0, joined.rows - rows));
        while (above < between && lag + 1 < reach) {
            ++lag;
            below = std::exchange(above, within(lag + 1));
        }
        const double distance = lag + (above > below ? std::clamp((between - below) / (above - below), 0.0, 1.0) : 0);
        spacing = distance / slices;
        if (distance >= diameter / 4)
            break;
    }
    // Light from out of focus makes slices look alike, but microscopes do not put them closer than pixels.
    return std::max(spacing, 1.0);
}

VolumeMaps predictVolumeMaps(Network& network, const cv::Mat& joined, Extent extent, cv::Point3d scale,
                             Progress& progress) {
    const auto halved = [](double side) { return std::max(cvRound(std::min<double>(side, maxSide) / 2), 1); };
    const Sides half{halved(extent.width * scale.x), halved(extent.height * scale.y), halved(extent.depth * scale.z)};
    const int views = 2 * half[2] < trainedDiameter ? 1 : 3;
    const float share = 1 / static_cast<float>(views);
    VolumeMaps maps{{half[0], half[1], half[2]}};
    Progress silent = Progress::silentPartOf(progress);
    for (int view = 0; view < views; ++view) {
        const int axis = 2 - view;
        Sides sides{2 * half[0], 2 * half[1], 2 * half[2]};
        sides[axis] = half[axis];
        const cv::Mat block = resampledVolume(joined, extent, sides);
        if (view == 0) {
            maps.inside = cv::Mat::zeros(half[1] * half[2], half[0], CV_32F);
            maps.depth = maps.inside.clone();
        }
        cv::Mat image(sides[axis == 2 ? 1 : 2], sides[axis == 0 ? 1 : 0], block.type());
        const std::size_t bytes = block.elemSize();
        for (int plane = 0; plane < half[axis]; ++plane) {
            progress.report((view + 1.0 * plane / half[axis]) / views);
            forEachInPlane(sides, axis, plane, [&](int row, int column, std::int64_t index) {
                std::memcpy(image.ptr(row, column), block.data + index * bytes, bytes);
            });
            const NucleusMaps seen = predictMaps(network, image, silent);
            forEachInPlane(half, axis, plane, [&](int row, int column, std::int64_t index) {
                maps.inside.ptr<float>()[index] += seen.inside.at<float>(row, column) * share;
                maps.depth.ptr<float>()[index] +=
                    seen.depth.at<float>(row, column) * (1 - seen.contact.at<float>(row, column)) * share;
            });
        }
    }
    return maps;
}

} // namespace gyxel::learning
