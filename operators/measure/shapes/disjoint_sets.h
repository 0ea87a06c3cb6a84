#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace gyxel::measure {

/// Union-find over 0 … count − 1. A set goes by its least member.
class DisjointSets {
public:
    explicit DisjointSets(std::size_t count) : parent_(count) { std::iota(parent_.begin(), parent_.end(), 0); }

    int find(int member) {
        while (parent_[member] != member)
            member = parent_[member] = parent_[parent_[member]];
        return member;
    }

    /// Returns the joint set.
    int unite(int a, int b) {
        a = find(a);
        b = find(b);
        return parent_[std::max(a, b)] = std::min(a, b);
    }

private:
    std::vector<int> parent_;
};

} // namespace gyxel::measure
