#pragma once

#include "operators/learning/classifier/object_maps.h"

namespace gyxel::learning {

/// What the strokes say of the step from probabilities to objects. It adds up over the images that teach a model.
struct ObjectEvidence {
    /// How many pixels are marked as edges, and how many of them lie far from the outlines of each separation.
    std::uint32_t edgePixels = 0;
    std::uint32_t missedByWatershed = 0;
    std::uint32_t missedBySplit = 0;
    /// The pixels of each object that was drawn on.
    std::vector<std::uint32_t> sizes;

    void add(const ObjectEvidence& other);
    Separation separation(bool knowsEdges) const;
    int smallest() const;

    bool operator==(const ObjectEvidence&) const = default;
};

struct FoundObjects {
    /// int32, numbered in raster order.
    Voxels labels;
    /// Whether the model is unsure of much of them.
    bool isDoubtful = false;
};

/// An edge counts as a part of the objects on its sides. Small holes are filled, and objects of which the model is
/// unsure are left out. Only the proportions of `voxel` count.
FoundObjects findObjects(const ClassMaps& maps, Separation separation, int smallest, cv::Point3d voxel,
                         Progress& progress);

/// Compares the objects of each separation with uint8 `strokes`.
ObjectEvidence evidenceOf(const ClassMaps& maps, const Voxels& strokes, cv::Point3d voxel, Progress& progress);

} // namespace gyxel::learning
