#pragma once

#include "operators/learning/classifier/objects.h"
#include "operators/learning/classifier/scene.h"
#include "operators/learning/features/feature_map.h"
#include "operators/learning/forest/training.h"

namespace gyxel::learning {

/// The images that a classifier was taught on.
struct InputLayout {
    int channels = 1;
    bool isColour = false;
    bool isVolume = false;

    /// For each feature, its group as `growForest` takes it.
    std::vector<int> featureGroups() const;

    bool operator==(const InputLayout&) const = default;
};

/// All that a .gxmodel file holds.
struct Classifier {
    InputLayout input;
    /// Kept so that further images can be added.
    Examples examples;
    Forest forest;
    ObjectEvidence evidence;

    bool operator==(const Classifier&) const = default;
};

/// The features of a scene, as a classifier of `layout` sees them.
class SceneFeatures {
public:
    /// Throws an `Error` if the features would not fit the memory budget.
    SceneFeatures(const Scene& scene, InputLayout layout, Progress& progress);

    /// The valid voxels that uint8 `strokes` mark. Of a class with many, an evenly spread part is taken.
    Examples examplesUnder(const Voxels& strokes) const;
    /// `classes` are those of the forest's examples.
    ClassMaps predict(const Forest& forest, const std::vector<int>& classes, Progress& progress) const;

private:
    /// Of the whole volume; or for a classifier of planes, of one slice.
    std::vector<FeatureMap> featuresOf(std::optional<int> slice, Progress& progress) const;

    InputLayout layout_;
    double sliceSpacing_;
    Voxels valid_;
    /// Kept only while slices are still to be filtered.
    std::vector<Voxels> planes_;
    /// Empty for a volume that is taken slice by slice.
    std::vector<FeatureMap> features_;
};

} // namespace gyxel::learning
