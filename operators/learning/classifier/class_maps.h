#pragma once

#include "operators/common/voxels.h"

namespace gyxel::learning {

/// The classes that have a meaning of their own. Further ones are neither objects nor edges.
inline constexpr int backgroundClass = 1;
inline constexpr int objectClass = 2;
inline constexpr int edgeClass = 3;

/// "background", "object", "edge", "class 4" and so on.
std::string nameOfClass(int number);

/// What a model says of each voxel of a scene.
struct ClassMaps {
    /// In rising order.
    std::vector<int> classes;
    /// For each class, its probability times `certain`.
    std::vector<Voxels> scores;
    double certain = 1;
    /// uint8; 0 outside the region, and where a channel holds no finite number.
    Voxels valid;

    bool has(int number) const;
    /// The probability of a class times `full`, at an OpenCV depth. 0 where not valid, and for a class that is lacking.
    Voxels probability(int number, int depth, double full) const;
    /// int32. A tie goes to the lower class, and what is not valid gets 0.
    Voxels likeliest() const;
};

} // namespace gyxel::learning
