#pragma once

#include "core/base/progress.h"
#include "operators/morphology/convex/decomposition.h"

namespace gyxel::morphology {

/// The nested discs D(0) = ∅, D(1) = {O}, …, D(top) that a sequence of shapes builds, as the tables of Normand et al.
/// 2003. Each has an entry for every level from 0 to the top: first for each `PriorNeighbour`, then for the
/// run of object pixels that ends at the pixel.
struct DiscTables {
    static constexpr int run = priorCount;

    explicit DiscTables(std::span<const XuShape> shapes);
    int top() const { return static_cast<int>(outputLevels.size()) - 1; }

    /// I: which disc D(i) takes at that neighbour; tables 1 and 3.
    std::array<std::vector<int>, priorCount + 1> construction;
    /// M: the largest disc that a neighbour's level allows; tables 2 and 4.
    std::array<std::vector<int>, priorCount + 1> transform;
    /// The value that the map holds for each level. A triangle pointing up takes two levels. Once the disc has several
    /// rows, the two forms build different discs for the first. It is output as the level below, so that they agree.
    std::vector<int> outputLevels;
};

enum class ScanForm {
    Vector,     ///< §3.4: runs replace the left neighbour, so a row's pixels do not depend on one another.
    Sequential, ///< §3.3.
};

/// For each pixel of a uint8 `mask`, the level of the largest disc that fits in the object with its last pixel there.
/// Pixels outside the image are background. uint8 if the top level fits, else int32. One scan, at a cost that does not
/// depend on the discs.
cv::Mat pseudoDistance(const cv::Mat& mask, const DiscTables& tables, ScanForm form, Progress& progress);

/// The erosion by `element`, with `Border::Background`: the `top` level of its `map`, moved to the element's origin.
cv::Mat erosionFromLevels(const cv::Mat& map, int top, const Element& element);

} // namespace gyxel::morphology
