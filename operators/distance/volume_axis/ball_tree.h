#pragma once

#include "operators/distance/volume_axis/cover_tables.h"

#include <algorithm>

namespace gyxel::distance {

/// A k-d tree of balls, in which each box knows the highest value among its centres.
class BallTree {
public:
    BallTree(std::vector<VoxelBall> balls, Progress& progress) : balls_(std::move(balls)) {
        if (!balls_.empty())
            grow(balls_, progress);
    }

    /// In an order of the tree's own.
    const std::vector<VoxelBall>& balls() const { return balls_; }

    /// Whether another ball contains `ball`. `covers(value, move, other)` tells that of two balls. It must stay true
    /// for a higher `other`, and for a move that is shorter along an axis, so that it can rule out a whole box.
    template <class Covers>
    bool hasCover(const VoxelBall& ball, const Covers& covers, std::size_t index = 0) const {
        const Node& node = nodes_[index];
        const cv::Point3i at = ball.centre;
        const cv::Point3i nearest(std::clamp(at.x, node.low[0], node.high[0]),
                                  std::clamp(at.y, node.low[1], node.high[1]),
                                  std::clamp(at.z, node.low[2], node.high[2]));
        if (node.highest <= ball.value || !covers(ball.value, nearest - at, node.highest))
            return false;
        if (node.secondChild == 0) {
            return std::ranges::any_of(node.balls, [&](const VoxelBall& other) {
                return other.value > ball.value && covers(ball.value, other.centre - at, other.value);
            });
        }
        const bool firstIsHigher = nodes_[index + 1].highest == node.highest;
        return hasCover(ball, covers, firstIsHigher ? index + 1 : node.secondChild) ||
               hasCover(ball, covers, firstIsHigher ? node.secondChild : index + 1);
    }

private:
    static constexpr std::size_t leafSize = 8;

    struct Node {
        std::span<const VoxelBall> balls;
        cv::Vec3i low;
        cv::Vec3i high;
        int highest = 0;
        /// 0 in a leaf. The first child directly follows its parent.
        std::size_t secondChild = 0;
    };

    std::size_t grow(std::span<VoxelBall> balls, Progress& progress) {
        progress.check();
        Node node{balls, balls.front().centre, balls.front().centre};
        for (const VoxelBall& ball : balls) {
            const cv::Vec3i centre = ball.centre;
            for (int axis = 0; axis < 3; ++axis) {
                node.low[axis] = std::min(node.low[axis], centre[axis]);
                node.high[axis] = std::max(node.high[axis], centre[axis]);
            }
            node.highest = std::max(node.highest, ball.value);
        }
        const std::size_t index = nodes_.size();
        nodes_.push_back(node);
        if (balls.size() <= leafSize)
            return index;
        const cv::Vec3i sides = node.high - node.low;
        constexpr std::array axes{&cv::Point3i::x, &cv::Point3i::y, &cv::Point3i::z};
        const auto longest = axes[std::ranges::max_element(sides.val) - sides.val];
        const std::size_t half = balls.size() / 2;
        std::ranges::nth_element(balls, balls.begin() + static_cast<std::ptrdiff_t>(half), {},
                                 [&](const VoxelBall& ball) { return ball.centre.*longest; });
        grow(balls.first(half), progress);
        const std::size_t second = grow(balls.subspan(half), progress);
        nodes_[index].secondChild = second;
        return index;
    }

    std::vector<VoxelBall> balls_;
    std::vector<Node> nodes_;
};

} // namespace gyxel::distance
