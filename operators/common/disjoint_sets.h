#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace gyxel {

// Union-find with path halving (Tarjan and van Leeuwen 1984). The two functions serve code that keeps the parents in
// its own arrays: `parentOf(member)` returns a reference to a member's parent, and a root is its own parent.

template <class Index, class ParentOf>
Index findRoot(Index member, const ParentOf& parentOf) {
    while (parentOf(member) != member) {
        const Index grandparent = parentOf(parentOf(member));
        parentOf(member) = grandparent;
        member = grandparent;
    }
    return member;
}

/// Joins the sets of `a` and `b` under the lower of their roots, and returns that root.
template <class Index, class ParentOf>
Index uniteSets(Index a, Index b, const ParentOf& parentOf) {
    a = findRoot(a, parentOf);
    b = findRoot(b, parentOf);
    return parentOf(std::max(a, b)) = std::min(a, b);
}

/// Union-find over 0 … count − 1. The root of a set is its least member.
class DisjointSets {
public:
    explicit DisjointSets(std::size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0); }

    int find(int member) {
        return findRoot(member, [this](int i) -> int& { return parents_[i]; });
    }

    /// Returns the root of the joined set.
    int unite(int a, int b) {
        return uniteSets(a, b, [this](int i) -> int& { return parents_[i]; });
    }

private:
    std::vector<int> parents_;
};

} // namespace gyxel
