#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace gyxel::learning {

/// Tests whether one feature, less another, exceeds a threshold. The difference saturates at the ends of a byte.
struct TreeNode {
    /// Features count from 1, and 0 stands for a feature that is always 0.
    std::uint16_t feature = 0;
    std::uint16_t subtracted = 0;
    std::int8_t threshold = 0;
    std::uint8_t tree = 0;
    /// For "no" and "yes": the class that the tree votes for, from 1; or 0 if it goes on to the node `next`.
    std::array<std::uint8_t, 2> vote{};
    std::array<std::uint32_t, 2> next{};

    bool operator==(const TreeNode&) const = default;
};

/// Decision trees that each give one vote. The nodes of a tree follow its root in preorder.
struct Forest {
    static constexpr int maxTrees = 255;
    static constexpr int maxDepth = 24;

    int classCount = 0;
    std::vector<TreeNode> nodes;
    std::vector<std::uint32_t> roots;

    bool operator==(const Forest&) const = default;
};

} // namespace gyxel::learning
