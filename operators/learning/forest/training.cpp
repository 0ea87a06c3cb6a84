#include "operators/learning/forest/training.h"

#include "core/base/parallel.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gyxel::learning {
namespace {

constexpr int examplesPerTree = 3000;
constexpr int testsPerNode = 12;
constexpr int thresholdsPerTest = 2;
constexpr int judgedPerNode = 128;
constexpr int leastToSplit = 4;
/// Of the tests, how many subtract one feature from another.
constexpr double pairShare = 0.5;
/// Each example is seen at a contrast up to this many times higher or lower.
constexpr double greatestGain = 1.5;

/// What the trees of a forest share.
struct TrainingSet {
    const Examples& examples;
    std::size_t featureCount;
    /// The examples of each class.
    std::vector<std::vector<std::size_t>> byClass;
    /// For each feature, those of its group.
    std::vector<std::vector<std::uint16_t>> partners;
    /// What each byte of a feature would be at several other contrasts.
    std::vector<std::array<std::int8_t, 256>> contrasts;
};

std::vector<std::array<std::int8_t, 256>> otherContrasts() {
    std::vector<std::array<std::int8_t, 256>> tables;
    for (int step = -4; step <= 4; ++step) {
        const double factor = 1 + (greatestGain - 1) * std::abs(step) / 4;
        const double gain = step < 0 ? 1 / factor : factor;
        auto& table = tables.emplace_back();
        for (int value = -128; value < 128; ++value) {
            const double level = 127 * gain * value / (127 + (gain - 1) * std::abs(value));
            table[static_cast<std::uint8_t>(value)] = cv::saturate_cast<std::int8_t>(level);
        }
    }
    return tables;
}

class TreeGrower {
public:
    TreeGrower(const TrainingSet& training, std::uint64_t seed) : training_(training), random_(seed) { drawSample(); }

    std::vector<TreeNode> grow() {
        std::vector<int> all(classes_.size());
        std::iota(all.begin(), all.end(), 0);
        if (const std::uint8_t vote = branch(all, 0); vote != 0)
            nodes_.push_back({.vote = {vote, vote}});
        return std::move(nodes_);
    }

private:
    /// A class with few strokes gets more than its share.
    void drawSample() {
        double sum = 0;
        for (const auto& members : training_.byClass)
            sum += std::sqrt(static_cast<double>(members.size()));
        const double size =
            std::min<double>(examplesPerTree, 2.0 * static_cast<double>(training_.examples.classes.size()));
        for (std::size_t each = 0; each < training_.byClass.size(); ++each) {
            const std::vector<std::size_t>& members = training_.byClass[each];
            for (int left = cvCeil(size * std::sqrt(static_cast<double>(members.size())) / sum); left > 0; --left) {
                const std::int8_t* from =
                    &training_.examples.features[members[below(members.size())] * training_.featureCount];
                const auto& contrast = training_.contrasts[below(training_.contrasts.size())];
                classes_.push_back(static_cast<std::uint8_t>(each + 1));
                rows_.resize(rows_.size() + stride());
                std::transform(from, from + training_.featureCount,
                               rows_.end() - static_cast<std::ptrdiff_t>(training_.featureCount),
                               [&](std::int8_t value) { return contrast[static_cast<std::uint8_t>(value)]; });
            }
        }
    }

    std::size_t stride() const { return training_.featureCount + 1; }
    std::size_t below(std::size_t count) { return random_.next() * std::uint64_t{count} >> 32; }

    int valueOf(const TreeNode& test, int example) const {
        const std::int8_t* row = &rows_[example * stride()];
        return std::clamp(row[test.feature] - row[test.subtracted], -128, 127);
    }

    /// Adds the nodes that tell `examples` apart, which are in order of class, and gives 0; or else gives their class.
    std::uint8_t branch(std::span<int> examples, int depth) {
        const bool isPure = classes_[examples.front()] == classes_[examples.back()];
        const bool isLeaf = isPure || depth == Forest::maxDepth || std::ssize(examples) < leastToSplit;
        const std::optional<TreeNode> test = isLeaf ? std::nullopt : bestTest(examples);
        // A random member gives the classes their shares of the votes.
        if (!test)
            return classes_[examples[below(examples.size())]];
        passed_.resize(examples.size());
        std::size_t failed = 0;
        std::size_t passed = 0;
        for (const int example : examples) {
            const bool passes = valueOf(*test, example) > test->threshold;
            examples[failed] = passed_[passed] = example;
            failed += passes ? 0 : 1;
            passed += passes ? 1 : 0;
        }
        std::copy_n(passed_.begin(), passed, examples.last(passed).begin());
        const std::size_t index = nodes_.size();
        nodes_.push_back(*test);
        for (const int side : {0, 1}) {
            const auto next = static_cast<std::uint32_t>(nodes_.size());
            const std::uint8_t vote = branch(side == 0 ? examples.first(failed) : examples.last(passed), depth + 1);
            nodes_[index].vote[side] = vote;
            nodes_[index].next[side] = vote == 0 ? next : 0;
        }
        return 0;
    }

    /// The best of some random tests by the Gini impurity, on evenly spaced examples. None if all leave a side empty.
    std::optional<TreeNode> bestTest(std::span<const int> examples) {
        const std::size_t count = std::min<std::size_t>(examples.size(), judgedPerNode);
        judged_.resize(count);
        values_.resize(count);
        classEnds_.clear();
        for (std::size_t i = 0; i < count; ++i) {
            judged_[i] = examples[i * (examples.size() - 1) / (count - 1)];
            if (i > 0 && classes_[judged_[i]] != classes_[judged_[i - 1]])
                classEnds_.push_back(static_cast<int>(i));
        }
        classEnds_.push_back(static_cast<int>(count));
        std::optional<TreeNode> best;
        double bestPurity = 0;
        for (int attempt = 0; attempt < testsPerNode; ++attempt) {
            const std::size_t feature = below(training_.featureCount);
            TreeNode test{.feature = static_cast<std::uint16_t>(feature + 1)};
            if (const auto& partners = training_.partners[feature]; random_.uniform(0.0, 1.0) < pairShare)
                test.subtracted = partners[below(partners.size())];
            std::ranges::transform(judged_, values_.begin(), [&](int example) { return valueOf(test, example); });
            for (int draw = 0; draw < thresholdsPerTest; ++draw) {
                // Between two examples, so that a gap between the classes is not always cut at one end.
                const int first = values_[below(count)];
                const int second = values_[below(count)];
                test.threshold = static_cast<std::int8_t>(std::min(first, second) +
                                                          static_cast<int>(below(std::abs(first - second))));
                if (const double purity = purityAbove(test.threshold); purity > bestPurity) {
                    bestPurity = purity;
                    best = test;
                }
            }
        }
        return best;
    }

    /// Of the two sides into which `threshold` parts `values_`; 0 if one is empty.
    double purityAbove(int threshold) const {
        int above = 0;
        int squaresAbove = 0;
        int squaresBelow = 0;
        int begin = 0;
        for (const int end : classEnds_) {
            int passed = 0;
            for (int i = begin; i < end; ++i)
                passed += values_[i] > threshold ? 1 : 0;
            above += passed;
            squaresAbove += passed * passed;
            squaresBelow += (end - begin - passed) * (end - begin - passed);
            begin = end;
        }
        return above == 0 || above == begin ? 0 : 1.0 * squaresAbove / above + 1.0 * squaresBelow / (begin - above);
    }

    const TrainingSet& training_;
    cv::RNG random_;
    /// The sample: the class of each example, and its features after a 0.
    std::vector<std::uint8_t> classes_;
    std::vector<std::int8_t> rows_;
    std::vector<TreeNode> nodes_;
    // Working space.
    std::vector<int> passed_;
    std::vector<int> judged_;
    std::vector<int> values_;
    std::vector<int> classEnds_;
};

} // namespace

std::vector<int> Examples::distinctClasses() const {
    std::array<bool, 256> occurs{};
    for (const std::uint8_t each : classes)
        occurs[each] = true;
    std::vector<int> distinct;
    for (int each = 1; each < std::ssize(occurs); ++each) {
        if (occurs[each])
            distinct.push_back(each);
    }
    return distinct;
}

Forest growForest(const Examples& examples, std::span<const int> groups, int trees, std::uint64_t seed,
                  Progress& progress) {
    const std::vector<int> classes = examples.distinctClasses();
    TrainingSet training{examples, groups.size(), {}, {}, otherContrasts()};
    training.byClass.resize(classes.size());
    for (std::size_t i = 0; i < examples.classes.size(); ++i)
        training.byClass[std::ranges::lower_bound(classes, examples.classes[i]) - classes.begin()].push_back(i);
    for (const int group : groups) {
        auto& partners = training.partners.emplace_back();
        for (std::size_t other = 0; other < groups.size(); ++other) {
            if (groups[other] == group)
                partners.push_back(static_cast<std::uint16_t>(other + 1));
        }
    }

    std::vector<std::vector<TreeNode>> grown(trees);
    forEachIndex(0, trees, [&](int tree) {
        progress.check();
        constexpr std::uint64_t scatter = 0x9E3779B97F4A7C15;
        grown[tree] = TreeGrower(training, (seed * 256 + tree + 1) * scatter).grow();
    });
    Forest forest{static_cast<int>(classes.size())};
    for (int tree = 0; tree < trees; ++tree) {
        const auto root = static_cast<std::uint32_t>(forest.nodes.size());
        forest.roots.push_back(root);
        for (TreeNode node : grown[tree]) {
            node.tree = static_cast<std::uint8_t>(tree);
            for (const int side : {0, 1})
                node.next[side] += node.vote[side] == 0 ? root : 0;
            forest.nodes.push_back(node);
        }
    }
    return forest;
}

} // namespace gyxel::learning
