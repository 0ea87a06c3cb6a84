#pragma once

#include "operators/learning/features/feature_map.h"

namespace gyxel::learning {

/// What a channel of an image gives to the classifier.
enum class PlaneRole {
    Brightness, ///< All filters: smoothing, gradient, Hessian, texture, and the least and greatest value nearby.
    Hue,        ///< Smoothing only.
};

/// Appends the responses of a normalised float32 `plane` to the filters, at Gaussian scales from 0.7 to 45 pixels.
/// Stored models depend on this list, so a change needs a new version of their format.
void addFeatures(std::vector<FeatureMap>& features, const Voxels& plane, PlaneRole role, double sliceSpacing,
                 Progress& progress);

/// For each feature that `addFeatures` appends, the number of its filter. Responses to one filter can be compared.
std::vector<int> filtersOf(PlaneRole role);

} // namespace gyxel::learning
