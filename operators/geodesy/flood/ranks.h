#pragma once

#include "operators/common/padded_grid.h"

#include <vector>

namespace gyxel::geodesy {

/// Reads an array of levels of any type as unsigned ranks, in the same order.
class Ranks {
public:
    explicit Ranks(const cv::Mat& levels) : levels_(levels), bytes_(levels.elemSize()) {}

    const cv::Mat& levels() const { return levels_; }
    std::uint32_t operator[](int index) const {
        if (bytes_ == 1)
            return levels_.data[index];
        if (bytes_ == 2)
            return reinterpret_cast<const std::uint16_t*>(levels_.data)[index];
        return reinterpret_cast<const std::uint32_t*>(levels_.data)[index] ^ 0x80000000U;
    }

    /// The indices of the grid's pixels from the highest rank to the lowest, equals in raster order. Linear time.
    std::vector<int> descending(const PaddedGrid& grid) const;

private:
    cv::Mat levels_;
    std::size_t bytes_;
};

/// Sets sample `to` of one array to sample `from` of another of the same type.
void copySample(cv::Mat& target, int to, const cv::Mat& source, int from);

} // namespace gyxel::geodesy
