#pragma once

#include "operators/common/voxels.h"

namespace gyxel::distance {

/// Thiel's look-up table for one step with x, y, z ≥ 0 and its mirror images about the axes: for each value, the lowest
/// value at that step whose ball contains its ball. The last entry, which all higher values share, is never reached.
struct CoverTable {
    cv::Point3i step;
    std::vector<std::int32_t> covering;
};

/// Tables stop at this value, which keeps them within 80 MB.
inline constexpr int highestListedValue = 1 << 20;

/// Tables of zeros for the values up to `highest`, and for the visible points of 5×5×5, the nearest first.
std::vector<CoverTable> emptyCoverTables(int highest);

/// Turns squared lengths into the integers that tables are made for, and keeps their order.
struct SquareKeys {
    /// 0 on cubic voxels, where squared lengths are integers already.
    double scale = 0;

    int of(double square) const {
        if (scale == 0)
            return static_cast<int>(std::min(square, INT32_MAX - 1.0));
        return square == 0 ? 0 : static_cast<int>(std::min(static_cast<float>(square) * scale, 2e9)) + 1;
    }
};

/// The tables of Euclidean balls up to the squared radius `highest`, on voxels of this `shape`. Only the part of a ball
/// within `reach` of its centre must be covered. Where several radii share a key, the table is right for all of them.
std::vector<CoverTable> euclideanCoverTables(cv::Point3d shape, cv::Point3i reach, double highest, SquareKeys keys,
                                             Progress& progress);

/// The open ball of a raw value.
struct VoxelBall {
    cv::Point3i centre;
    int value = 0;
};

/// The balls of an int32 `map` that no table finds covered by a neighbour's, in scan order.
std::vector<VoxelBall> uncoveredBalls(const Voxels& map, const std::vector<CoverTable>& tables, Progress& progress);

} // namespace gyxel::distance
