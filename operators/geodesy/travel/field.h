#pragma once

#include "operators/common/padded_grid.h"

#include <cmath>

namespace gyxel::geodesy {

/// How an image gives the time of a move between two neighbours.
enum class MoveCost {
    PerPixel,   ///< The move's length, 1 or √2, times the mean of the two values.
    Difference, ///< The absolute difference of the two values.
};

/// A cost field (Beucher's "refringence"): the time that each move between neighbours takes, the same both ways. An
/// infinite value is an obstacle. Beucher 2013.
class Field {
public:
    /// Refuses NaN, negative values per pixel, and integers that float32 would round.
    /// In joined slices, a move is as long as `voxel` makes it.
    Field(const cv::Mat& values, MoveCost moveCost, Adjacency adjacency, cv::Point3d voxel = {1, 1, 1});

    const PaddedGrid& grid() const { return grid_; }
    /// Where an index of the grid lies in the volume.
    cv::Point3i voxelAt(int p) const;
    Adjacency adjacency() const { return adjacency_; }

    /// No path within `time` crosses more rows than this.
    int rowsWithin(double time) const;
    /// Some rows of a plane, or all of a volume, as a field of their own.
    Field ofRows(cv::Range rows) const;

    void prefetch(int p) const { grid_.prefetch(values_, p); }

    /// Calls `action(q, time)` for each move from `p` that no obstacle blocks.
    template <class Action>
    void forEachMove(int p, const Action& action) const {
        const auto* values = values_.ptr<float>();
        const double here = values[p];
        int move = 0;
        for (const int offset : grid_.neighbours(adjacency_)) {
            const double there = values[p + offset];
            const double length = lengths_[move++];
            const double time = moveCost_ == MoveCost::PerPixel ? length * (here + there) / 2 : std::abs(here - there);
            if (std::isfinite(time))
                action(p + offset, time);
        }
    }

private:
    PaddedGrid grid_;
    cv::Mat values_;
    MoveCost moveCost_;
    Adjacency adjacency_;
    /// Of the moves to the neighbours.
    std::array<double, 26> lengths_{};
};

/// The ground that each pixel covers, as float, for a level plane that is seen with the horizon parallel to the rows:
/// the reciprocal runs linearly from the `top` row to the `bottom` one.
cv::Mat perspectiveScale(cv::Size size, double top, double bottom);

} // namespace gyxel::geodesy
