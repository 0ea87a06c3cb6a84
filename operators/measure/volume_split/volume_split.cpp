#include "operators/measure/volume_split/volume_split.h"

#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "operators/distance/volume_maps/euclidean_volume.h"
#include "operators/measure/split/neck_features.h"
#include "operators/measure/volume_split/basin_merging.h"

#include <opencv2/core.hpp>

namespace gyxel::measure {
namespace {

/// Empty without an intensity that tells the objects from the background.
Voxels solidContrast(const Voxels& intensity, const Voxels& mask) {
    if (intensity.empty())
        return {};
    Voxels contrast = Voxels::uninitialised(mask.extent(), CV_32F);
    cv::Mat values = contrast.joined();
    intensity.joined().convertTo(values, CV_32F);
    return scaleToContrast(values, mask.joined()) ? contrast : Voxels();
}

Basins basinsOfMask(const Voxels& mask, cv::Point3d voxel, const Voxels& intensity, Progress& progress) {
    const Border border = nonZeroCount(mask) == mask.extent().count() ? Border::Background : Border::Ignore;
    const Voxels contrast = solidContrast(intensity, mask);
    Progress mapping(progress, 0, 0.25);
    const Voxels map = distance::euclideanMap(mask, border, voxel, mapping);
    Progress dividing(progress, 0.25, 1);
    return findBasins(map, contrast, voxel, dividing);
}

} // namespace

SplitSolids splitSolids(const Voxels& mask, cv::Point3d voxel, double sensitivity, const SolidNeckWeights& weights,
                        const Voxels& intensity, Progress& progress) {
    checkMemory((intensity.empty() ? 8 : 12) * static_cast<double>(mask.extent().count()), "splitting this volume");
    Progress finding(progress, 0, 0.8);
    Basins basins = basinsOfMask(mask, voxel, intensity, finding);
    DisjointSets sets(basins.parts.size());
    SplitSolids split{basins.labels, mergeBasins(basins, voxel, weights, sensitivity, sets, progress)};
    progress.report(0.9);

    // Basins are numbered in scan order, and the root of a set is its lowest member.
    std::vector<int> labelOf(basins.parts.size());
    for (int basin = 1; basin < std::ssize(labelOf); ++basin) {
        if (sets.find(basin) == basin)
            split.radii.push_back(0);
        labelOf[basin] = sets.find(basin) == basin ? static_cast<int>(split.radii.size()) : labelOf[sets.find(basin)];
        double& radius = split.radii[labelOf[basin] - 1];
        radius = std::max(radius, basins.parts[basin].radius);
    }
    forEachIndex(0, mask.extent().depth, [&](int z) {
        for (int& label : std::span(split.labels.row<int>(0, z), mask.extent().sliceSize().area()))
            label = labelOf[label];
    });
    for (SolidNeck& neck : split.necks) {
        neck.labels = {labelOf[neck.labels[0]], labelOf[neck.labels[1]]};
        std::ranges::sort(neck.labels);
    }
    std::ranges::stable_sort(
        split.necks, {}, [](const SolidNeck& neck) { return std::tuple(neck.saddle.z, neck.saddle.y, neck.saddle.x); });
    return split;
}

} // namespace gyxel::measure
