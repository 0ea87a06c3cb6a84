#include "operators/distance/volume_maps/volume_map.h"

#include "core/base/limits.h"
#include "operators/distance/maps/euclidean.h"
#include "operators/distance/maps/lengths.h"
#include "operators/distance/maps/reverse_distance.h"
#include "operators/distance/volume_maps/chamfer_volume.h"
#include "operators/distance/volume_maps/each_plane.h"
#include "operators/distance/volume_maps/euclidean_volume.h"
#include "operators/distance/volume_maps/volume_checks.h"
#include "operators/distance/volume_metrics/chamfer_mask.h"

namespace gyxel::distance {
namespace {

/// A new volume of an OpenCV `type`, whose slices `fill(slice of source, new slice)` writes.
Voxels fromSlices(const Voxels& source, int type, const Progress& progress,
                  const std::function<void(const cv::Mat&, cv::Mat&)>& fill) {
    Voxels made = Voxels::uninitialised(source.extent(), type);
    Progress silent = Progress::silentPartOf(progress);
    forEachPlane(source.extent().depth, silent, [&](int z) { fill(source.slice(z), made.slice(z)); });
    return made;
}

Voxels scaledTo(int depth, const Voxels& values, double factor, const Progress& progress) {
    return fromSlices(values, depth, progress,
                      [&](const cv::Mat& slice, cv::Mat& made) { slice.convertTo(made, depth, factor); });
}

void checkBytesPerVoxel(const Voxels& volume, double bytes) {
    checkMemory(bytes * static_cast<double>(volume.extent().count()), "measuring distances in this volume");
}

Voxels chamferMap(const Voxels& mask, const Metric& norm, Border border, Progress& progress) {
    requireBackground(mask, border);
    checkBytesPerVoxel(mask, 6);
    Voxels map = fromSlices(mask, CV_32S, progress, [](const cv::Mat& slice, cv::Mat& made) {
        for (int y = 0; y < slice.rows; ++y) {
            std::transform(slice.ptr(y), slice.ptr(y) + slice.cols, made.ptr<int>(y),
                           [](std::uint8_t sample) { return int{sample != 0} * unreached; });
        }
    });
    scanVolume(map, norm, border == Border::Background ? 0 : unreached, progress);
    const double highest = highestOf(map);
    if (highest >= unreached)
        refuseOverflow();
    return highest < UINT16_MAX ? scaledTo(CV_16U, map, 1, progress) : map;
}

void growSolidBalls(Voxels& weights, Progress& progress) {
    const Extent extent = weights.extent();
    Progress inSlices(progress, 0, 0.6);
    forEachPlane(extent.depth, inSlices, [&](int z) {
        Progress silent = Progress::silentPartOf(progress);
        growSquaredBalls(weights.slice(z), silent);
    });
    Progress alongZ(progress, 0.6, 1);
    sharePlanes(extent.height, alongZ, [&](const auto& next) {
        cv::Mat1i plane(extent.depth, extent.width);
        cv::Mat1i transposed;
        for (int y = 0; next(y);) {
            for (int z = 0; z < extent.depth; ++z)
                std::copy_n(weights.row<int>(y, z), extent.width, plane[z]);
            cv::transpose(plane, transposed);
            spreadParabolas(transposed);
            cv::transpose(transposed, plane);
            for (int z = 0; z < extent.depth; ++z)
                std::copy_n(plane[z], extent.width, weights.row<int>(y, z));
        }
    });
}

Voxels chamferZones(const Voxels& seeds, const Metric& norm, Progress& progress) {
    Voxels labels = seeds.clone();
    Voxels map = fromSlices(seeds, CV_32S, progress,
                            [](const cv::Mat& slice, cv::Mat& made) { made.setTo(0).setTo(unreached, slice == 0); });
    scanVolume(map, norm, unreached, progress, &labels);
    if (highestOf(map) >= unreached)
        refuseOverflow();
    return labels;
}

Voxels euclideanZones(const Voxels& seeds, cv::Point3d voxel, Progress& progress) {
    const Voxels between = fromSlices(
        seeds, CV_8U, progress, [](const cv::Mat& slice, cv::Mat& made) { cv::compare(slice, 0, made, cv::CMP_EQ); });
    Voxels labels = Voxels::uninitialised(seeds.extent(), CV_32S);
    forEachNearestRow(between, Border::Ignore, voxel, progress, [&](int y, int z, std::span<const cv::Point3i> moves) {
        int* row = labels.row<int>(y, z);
        for (int x = 0; x < std::ssize(moves); ++x)
            row[x] = seeds.row<int>(y + moves[x].y, z + moves[x].z)[x + moves[x].x];
    });
    return labels;
}

} // namespace

Voxels distanceMap(const Voxels& mask, const Metric& metric, Border border, Progress& progress) {
    if (metric.family() == Metric::Family::Squared)
        return squaredMap(mask, border, progress);
    if (metric.family() == Metric::Family::Euclidean)
        return euclideanMap(mask, border, {1, 1, 1}, progress);
    return chamferMap(mask, volumeMetric(metric), border, progress);
}

Voxels reverseDistance(const Voxels& weights, const Metric& metric, Progress& progress, double voxelSide) {
    const Metric solid = volumeMetric(metric);
    const bool chamfer = solid.family() == Metric::Family::Chamfer3d;
    checkBytesPerVoxel(weights, solid.family() == Metric::Family::Squared ? 4 : 8);
    Voxels balls = fromSlices(weights, CV_32S, progress, [&](const cv::Mat& slice, cv::Mat& made) {
        integerWeights(slice, solid, voxelSide).convertTo(made, CV_32S, chamfer ? -1 : 1);
    });
    if (chamfer) {
        scanVolume(balls, solid, 0, progress);
        return scaledTo(CV_ELEM_SIZE(weights.type()) <= 2 ? CV_16U : CV_32S, balls, -1, progress);
    }
    growSolidBalls(balls, progress);
    if (solid.family() == Metric::Family::Squared)
        return balls;
    return fromSlices(balls, CV_32F, progress, [&](const cv::Mat& slice, cv::Mat& made) {
        Progress silent = Progress::silentPartOf(progress);
        lengthsOf(slice, Metric::parse("squared"), voxelSide, silent).copyTo(made);
    });
}

Voxels voronoi(const Voxels& seeds, const Metric& metric, cv::Point3d voxel, Progress& progress) {
    const Metric solid = volumeMetric(metric);
    if (std::ranges::all_of(seeds.slices(), [](const cv::Mat& slice) { return cv::countNonZero(slice) == 0; }))
        return seeds;
    checkBytesPerVoxel(seeds, 9);
    if (solid.family() == Metric::Family::Chamfer3d)
        return chamferZones(seeds, solid, progress);
    return euclideanZones(seeds, solid.family() == Metric::Family::Squared ? cv::Point3d(1, 1, 1) : voxel, progress);
}

} // namespace gyxel::distance
