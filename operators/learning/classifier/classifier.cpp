#include "operators/learning/classifier/classifier.h"

#include "core/base/limits.h"
#include "operators/learning/classifier/planes.h"
#include "operators/learning/features/features.h"
#include "operators/learning/forest/prediction.h"

#include <algorithm>
#include <array>

namespace gyxel::learning {
namespace {

constexpr double mostOblong = 64;

std::vector<PlaneRole> rolesOf(InputLayout layout) {
    std::vector<PlaneRole> roles;
    for (int channel = 0; channel < layout.channels; ++channel) {
        roles.push_back(PlaneRole::Brightness);
        roles.insert(roles.end(), layout.isColour ? 2 : 0, PlaneRole::Hue);
    }
    return roles;
}

} // namespace

std::vector<int> InputLayout::featureGroups() const {
    std::vector<int> groups;
    for (const PlaneRole role : rolesOf(*this)) {
        const auto first = static_cast<int>(groups.size());
        for (const int filter : filtersOf(role))
            groups.push_back(first + filter);
    }
    return groups;
}

SceneFeatures::SceneFeatures(const Scene& scene, InputLayout layout, Progress& progress)
    : layout_(layout),
      sliceSpacing_(scene.extent().depth > 1 ? std::clamp(scene.voxel.z, 1 / mostOblong, mostOblong) : 1) {
    const bool isWhole = layout.isVolume || scene.extent().depth == 1;
    const double bytesPerVoxel =
        layout.channels * ((layout.isColour ? 12 : 4) + (isWhole ? 20 : 0)) + (isWhole ? 24 : 8);
    checkMemory(static_cast<double>(scene.extent().count()) * bytesPerVoxel, "classifying this image");
    valid_ = validVoxels(scene);
    planes_ = normalisedPlanes(scene, valid_, layout.isColour);
    if (isWhole) {
        features_ = featuresOf(std::nullopt, progress);
        planes_.clear();
    }
}

std::vector<FeatureMap> SceneFeatures::featuresOf(std::optional<int> slice, Progress& progress) const {
    const std::vector<PlaneRole> roles = rolesOf(layout_);
    std::vector<FeatureMap> features;
    for (std::size_t i = 0; i < roles.size(); ++i)
        addFeatures(features, slice ? Voxels(std::vector{planes_[i].slice(*slice)}) : planes_[i], roles[i],
                    sliceSpacing_, progress);
    return features;
}

Examples SceneFeatures::examplesUnder(const Voxels& strokes) const {
    const Extent extent = valid_.extent();
    const auto forEachMarked = [&](const auto& action) {
        for (int z = 0; z < extent.depth; ++z) {
            for (int y = 0; y < extent.height; ++y) {
                const auto* row = strokes.row<std::uint8_t>(y, z);
                for (int x = 0; x < extent.width; ++x) {
                    if (row[x] != 0 && valid_.row<std::uint8_t>(y, z)[x] != 0)
                        action(cv::Point3i(x, y, z), row[x]);
                }
            }
        }
    };
    std::array<std::int64_t, 256> left{};
    forEachMarked([&](cv::Point3i, std::uint8_t number) { ++left[number]; });
    constexpr std::int64_t mostOfAClass = 4000;
    std::array<std::int64_t, 256> wanted{};
    wanted.fill(mostOfAClass);
    cv::RNG random;
    Examples examples;
    // Selection sampling, since every nth pixel could follow the lines of a stroke.
    forEachMarked([&](cv::Point3i at, std::uint8_t number) {
        if (random.uniform(0.0, 1.0) * static_cast<double>(left[number]--) >= static_cast<double>(wanted[number]))
            return;
        --wanted[number];
        examples.classes.push_back(number);
        for (const FeatureMap& feature : features_)
            examples.features.push_back(feature.at(at));
    });
    return examples;
}

ClassMaps SceneFeatures::predict(const Forest& forest, const std::vector<int>& classes, Progress& progress) const {
    ClassMaps maps{classes, {}, static_cast<double>(forest.roots.size()), valid_};
    const Extent extent = valid_.extent();
    checkMemory(static_cast<double>(extent.count()) * forest.classCount, "the votes for this many classes");
    if (!features_.empty()) {
        maps.scores = votesOf(forest, features_, progress);
        return maps;
    }
    std::vector<std::vector<cv::Mat>> slices(classes.size());
    for (int z = 0; z < extent.depth; ++z) {
        Progress step(progress, 1.0 * z / extent.depth, (z + 1.0) / extent.depth);
        const std::vector<Voxels> votes = votesOf(forest, featuresOf(z, step), step);
        for (std::size_t i = 0; i < votes.size(); ++i)
            slices[i].push_back(votes[i].slice(0));
    }
    for (std::vector<cv::Mat>& each : slices)
        maps.scores.emplace_back(std::move(each));
    return maps;
}

} // namespace gyxel::learning
