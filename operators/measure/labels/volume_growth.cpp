#include "operators/measure/labels/volume_growth.h"

#include "core/base/limits.h"
#include "operators/distance/volume_maps/each_plane.h"
#include "operators/distance/volume_maps/euclidean_volume.h"
#include "operators/measure/labels/growth.h"

#include <opencv2/core.hpp>

#include <map>

namespace gyxel::measure {
namespace {

/// Calls `take(voxel, label)` with the nearest label of each background voxel that has one within `reach`. Where two
/// are equally near, `isTurned` picks the other one. The voxels of a slice come in order, on one thread.
template <class Take>
void forEachNearestLabel(const Voxels& labels, double reach, cv::Point3d voxel, bool isTurned, Progress& progress,
                         const Take& take) {
    const Extent extent = labels.extent();
    const cv::Point3i last(extent.width - 1, extent.height - 1, extent.depth - 1);
    Voxels between = Voxels::uninitialised(extent, CV_8U);
    forEachIndex(0, extent.depth, [&](int z) {
        cv::bitwise_not(nonZero(labels.slice(isTurned ? last.z - z : z)), between.slice(z));
        if (isTurned)
            cv::flip(between.slice(z), between.slice(z), -1);
    });
    const auto placeOf = [&](cv::Point3i at) { return isTurned ? last - at : at; };
    distance::forEachNearestRow(
        between, Border::Ignore, voxel, progress, [&](int y, int z, std::span<const cv::Point3i> moves) {
            for (int x = 0; x < extent.width; ++x) {
                const cv::Point3d length(moves[x].x, moves[x].y * voxel.y, moves[x].z * voxel.z);
                if (const double square = length.dot(length); square > 0 && square <= squaredBound(reach)) {
                    const cv::Point3i nearest = placeOf(cv::Point3i(x, y, z) + moves[x]);
                    take(placeOf({x, y, z}), labels.row<int>(nearest.y, nearest.z)[nearest.x]);
                }
            }
        });
}

} // namespace

Voxels growLabels(const Voxels& labels, const Voxels& mask, double distance, cv::Point3d voxel, Progress& progress) {
    if (nonZeroCount(labels) == 0)
        return labels;
    checkMemory(9 * static_cast<double>(labels.extent().count()), "growing the labels of this volume");
    Voxels grown = labels.clone();
    Progress firstHalf(progress, 0, 0.5);
    forEachNearestLabel(labels, distance, voxel, false, firstHalf, [&](cv::Point3i at, int label) {
        if (mask.empty() || mask.row<std::uint8_t>(at.y, at.z)[at.x] != 0)
            grown.row<int>(at.y, at.z)[at.x] = label;
    });
    Progress secondHalf(progress, 0.5, 1);
    std::vector<std::map<std::pair<int, int>, int>> ties(labels.extent().depth);
    forEachNearestLabel(labels, distance, voxel, true, secondHalf, [&](cv::Point3i at, int rival) {
        int& label = grown.row<int>(at.y, at.z)[at.x];
        if (label != 0 && label != rival && (++ties[at.z][std::minmax(label, rival)] + at.z) % 2 == 0)
            label = rival;
    });
    return grown;
}

Voxels shrinkLabels(const Voxels& labels, double distance, cv::Point3d voxel, Progress& progress) {
    const int depth = labels.extent().depth;
    Voxels shrunk = labels.clone();
    // A voxel stays if each slice nearby holds its label all over the disc in which it cuts the ball.
    distance::forEachPlane(depth, progress, [&](int z) {
        Progress silent = Progress::silentPartOf(progress);
        cv::Mat& kept = shrunk.slice(z);
        cv::Mat shared = labels.slice(z).clone();
        for (int away = 0; away <= std::max(z, depth - 1 - z) && cv::countNonZero(kept) > 0; ++away) {
            const double rest = squaredBound(distance) - std::pow(away * voxel.z, 2);
            if (rest < 0)
                break;
            for (const int other : {z - away, z + away}) {
                if (away > 0 && other >= 0 && other < depth)
                    shared.setTo(0, nonZero(shared ^ labels.slice(other)));
            }
            kept.setTo(0, ~nonZero(shrinkLabels(shared, std::sqrt(rest), voxel.y, silent)));
        }
    });
    return shrunk;
}

} // namespace gyxel::measure
