#include "operators/learning/forest/vote_kernel.h"

#include <algorithm>
#include <bit>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operators/learning/forest/vote_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gyxel::learning::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

static_assert(std::endian::native == std::endian::little, "a mask's bits are read as a word");
constexpr std::size_t pixels = 64;

/// The pixels of a block that have come to a node.
struct Visit {
    std::uint64_t pixels;
    const TreeNode* node;
};

HWY_INLINE std::uint64_t passing(const TreeNode& node, const std::int8_t* block) {
    const hn::CappedTag<std::int8_t, pixels> tag;
    std::uint64_t all = 0;
    for (std::size_t x = 0; x < pixels; x += hn::Lanes(tag)) {
        const auto difference = hn::SaturatedSub(hn::LoadU(tag, block + node.feature * pixels + x),
                                                 hn::LoadU(tag, block + node.subtracted * pixels + x));
        std::uint64_t bits = 0;
        hn::StoreMaskBits(tag, hn::Gt(difference, hn::Set(tag, node.threshold)),
                          reinterpret_cast<std::uint8_t*>(&bits));
        all |= bits << x;
    }
    return all;
}

/// For each pixel, how many of `words` have its bit.
HWY_INLINE void countBits(const std::uint64_t* words, std::size_t count, std::uint8_t* sums) {
    const hn::CappedTag<std::uint8_t, pixels> tag;
    for (std::size_t x = 0; x < pixels; x += hn::Lanes(tag)) {
        auto sum = hn::Zero(tag);
        for (std::size_t i = 0; i < count; ++i) {
            const std::uint64_t bits = words[i] >> x;
            sum =
                hn::Sub(sum, hn::VecFromMask(tag, hn::LoadMaskBits(tag, reinterpret_cast<const std::uint8_t*>(&bits))));
        }
        hn::StoreU(sum, tag, sums + x);
    }
}

} // namespace

void countVotesOnTarget(const Forest& forest, const std::int8_t* features, std::size_t featureCount,
                        std::uint8_t* votes, std::size_t count) {
    const std::size_t trees = forest.roots.size();
    const TreeNode* const nodes = forest.nodes.data();
    // No two visits at one depth of a tree share a pixel. One more is written, and not counted.
    std::vector<Visit> now(trees * pixels + 1);
    std::vector<Visit> next(now.size());
    // By class, then by tree. Class 0 takes the pixels that go on, which spares a branch.
    std::vector<std::uint64_t> chosen((forest.classCount + 1) * trees);
    std::uint64_t* const choices = chosen.data();
    for (std::size_t block = 0; block < count; ++block, features += featureCount * pixels) {
        std::ranges::fill(chosen, 0);
        for (std::size_t tree = 0; tree < trees; ++tree)
            now[tree] = {~std::uint64_t{0}, nodes + forest.roots[tree]};
        for (const Visit* end = now.data() + trees; end != now.data(); now.swap(next)) {
            Visit* out = next.data();
            for (const Visit* visit = now.data(); visit != end; ++visit) {
                const TreeNode& node = *visit->node;
                const std::uint64_t yes = passing(node, features) & visit->pixels;
                const std::uint64_t no = visit->pixels ^ yes;
                choices[node.vote[0] * trees + node.tree] |= no;
                choices[node.vote[1] * trees + node.tree] |= yes;
                *out = {no, nodes + node.next[0]};
                out += static_cast<int>(no != 0) & static_cast<int>(node.vote[0] == 0);
                *out = {yes, nodes + node.next[1]};
                out += static_cast<int>(yes != 0) & static_cast<int>(node.vote[1] == 0);
            }
            end = out;
        }
        for (int each = 1; each <= forest.classCount; ++each, votes += pixels)
            countBits(choices + each * trees, trees, votes);
    }
}

} // namespace gyxel::learning::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gyxel::learning {

HWY_EXPORT(countVotesOnTarget);

void countVotes(const Forest& forest, const std::int8_t* features, std::size_t featureCount, std::uint8_t* votes,
                std::size_t count) {
    HWY_DYNAMIC_DISPATCH(countVotesOnTarget)(forest, features, featureCount, votes, count);
}

} // namespace gyxel::learning
#endif
