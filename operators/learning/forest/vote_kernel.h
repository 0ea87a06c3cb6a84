#pragma once

#include "operators/learning/forest/forest.h"

#include <cstddef>

namespace gyxel::learning {

/// Counts the votes of a forest on `count` blocks of 64 pixels. A block of `features` is 64 bytes for each of
/// `featureCount` features, the first of which is all 0. A block of `votes` is 64 bytes for each class.
/// The pixels of a block go down a tree together, as the bits of a word, so that a node is tested once for all of them.
void countVotes(const Forest& forest, const std::int8_t* features, std::size_t featureCount, std::uint8_t* votes,
                std::size_t count);

} // namespace gyxel::learning
