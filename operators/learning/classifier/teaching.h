#pragma once

#include "operators/learning/classifier/classifier.h"

namespace gyxel::learning {

/// Adds to `classifier`, which may be empty, the examples that the strokes at input 1 of `call` mark in the image at
/// input 0, and grows its forest anew. Throws an `Error` if they do not fit each other, or mark fewer than two classes.
Classifier taught(Classifier classifier, Call& call, int trees, std::uint64_t seed);

/// Throws an `Error` if a classifier of `layout` cannot take `image`, and tells `call` of any conversion.
void checkLayout(const Image& image, InputLayout layout, Call& call);

} // namespace gyxel::learning
