#pragma once

#include "operators/common/padded_grid.h"

#include <cmath>
#include <numbers>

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
    Field(const cv::Mat& values, MoveCost moveCost, Connectivity connectivity);

    const PaddedGrid& grid() const { return grid_; }

    /// Calls `action(q, time)` for each move from `p` that no obstacle blocks.
    template <class Action>
    void forEachMove(int p, const Action& action) const {
        const auto* values = values_.ptr<float>();
        const double here = values[p];
        int move = 0;
        for (const int offset : grid_.neighbours(connectivity_)) {
            const double there = values[p + offset];
            const double length = move++ < 4 ? 1 : std::numbers::sqrt2;
            const double time = moveCost_ == MoveCost::PerPixel ? length * (here + there) / 2 : std::abs(here - there);
            if (std::isfinite(time))
                action(p + offset, time);
        }
    }

private:
    PaddedGrid grid_;
    cv::Mat values_;
    MoveCost moveCost_;
    Connectivity connectivity_;
};

/// The ground that each pixel covers, as float, for a level plane that is seen with the horizon parallel to the rows:
/// the reciprocal runs linearly from the `top` row to the `bottom` one.
cv::Mat perspectiveScale(cv::Size size, double top, double bottom);

} // namespace gyxel::geodesy
