#include "operators/measure/bone/cube_counts.h"

#include "operators/measure/solids/surfaces.h"

#include <opencv2/core.hpp>

#include <bit>

namespace gyxel::measure {

CubeCounts::CubeCounts(const Voxels& bone, const Voxels& region, const Progress& progress) {
    const Extent extent = bone.extent();
    std::vector<std::int64_t> counts(1 << 16);
    // For each x, the four voxels of the cube's right side: the bone in the low byte, and the region in the high one.
    std::vector<std::uint16_t> sides(extent.width + 1);
    for (int z = 0; z <= extent.depth; ++z) {
        progress.check();
        for (int y = 0; y <= extent.height; ++y) {
            std::ranges::fill(sides, 0);
            for (int corner = 1; corner < 8; corner += 2) {
                const cv::Point3i at(0, y - 1 + (corner >> 1 & 1), z - 1 + (corner >> 2));
                if (!extent.contains(at))
                    continue;
                const auto* inBone = bone.row<std::uint8_t>(at.y, at.z);
                const auto* inRegion = region.row<std::uint8_t>(at.y, at.z);
                for (int x = 0; x < extent.width; ++x)
                    sides[x] |= static_cast<std::uint16_t>(((inBone[x] & 1) | (inRegion[x] & 1) << 8) << corner);
            }
            unsigned left = 0;
            for (const unsigned right : sides) {
                ++counts[left >> 1 | right];
                left = right;
            }
        }
    }
    for (unsigned pattern = 0; pattern < counts.size(); ++pattern) {
        if (counts[pattern] > 0)
            entries_.push_back({pattern & 255, pattern >> 8, counts[pattern]});
    }
}

std::int64_t CubeCounts::boneVoxels() const {
    std::int64_t sum = 0;
    for (const Entry& entry : entries_)
        sum += entry.count * (entry.bone & 1);
    return sum;
}

std::int64_t CubeCounts::regionVoxels() const {
    std::int64_t sum = 0;
    for (const Entry& entry : entries_)
        sum += entry.count * (entry.region & 1);
    return sum;
}

std::int64_t CubeCounts::euler() const {
    std::int64_t eighths = 0;
    for (const Entry& entry : entries_)
        eighths += entry.count * eulerEighths(entry.bone, 255);
    return eighths / 8;
}

double CubeCounts::eulerShare() const {
    std::int64_t eighths = 0;
    for (const Entry& entry : entries_)
        eighths += entry.count * eulerEighths(entry.bone, entry.region);
    return static_cast<double>(eighths) / 8;
}

double CubeCounts::crossingsAlong(cv::Point3i step) const {
    const auto cornerAhead = [](cv::Point3i move) {
        return (move.x > 0 ? 1 : 0) + (move.y > 0 ? 2 : 0) + (move.z > 0 ? 4 : 0);
    };
    const unsigned pair = 1U << cornerAhead(step) | 1U << cornerAhead(-step);
    double crossings = 0;
    double boneEnds = 0;
    for (const Entry& entry : entries_) {
        if ((entry.region & pair) != pair)
            continue;
        const int ends = std::popcount(entry.bone & pair);
        boneEnds += static_cast<double>(entry.count * ends);
        crossings += ends == 1 ? static_cast<double>(entry.count) : 0;
    }
    return boneEnds > 0 ? crossings * 2 * static_cast<double>(boneVoxels()) / boneEnds : NAN;
}

double CubeCounts::surfaceArea(cv::Point3d voxel) const {
    const std::vector<cv::Point3i> steps = neighbourSteps(VoxelConnectivity::TwentySix);
    const auto areas = areaPerCrossing(steps, voxel);
    double area = 0;
    for (int k = 0; k < directionCount; ++k)
        area += areas[k] * crossingsAlong(steps[k]);
    return area;
}

cv::Matx33d CubeCounts::interceptTensor(cv::Point3d voxel) const {
    const std::vector<cv::Point3i> steps = neighbourSteps(VoxelConnectivity::TwentySix);
    const auto areas = areaPerCrossing(steps, voxel / voxel.x);
    cv::Matx66d normal;
    cv::Vec6d target;
    for (int k = 0; k < directionCount; ++k) {
        const cv::Point3d step(steps[k].x, steps[k].y * voxel.y / voxel.x, steps[k].z * voxel.z / voxel.x);
        const double length = cv::norm(step);
        const cv::Point3d d = step / length;
        const cv::Vec6d terms(d.x * d.x, d.y * d.y, d.z * d.z, 2 * d.x * d.y, 2 * d.x * d.z, 2 * d.y * d.z);
        // Each direction counts with its part of the sphere.
        const double weight = areas[k] * length;
        normal += terms * terms.t() * weight;
        target += terms * (weight * std::pow(crossingsAlong(steps[k]) / length, 2));
    }
    if (!std::isfinite(cv::norm(target)))
        return cv::Matx33d::all(NAN);
    const cv::Vec6d m = normal.solve(target, cv::DECOMP_SVD);
    return {m[0], m[3], m[4], m[3], m[1], m[5], m[4], m[5], m[2]};
}

} // namespace gyxel::measure
