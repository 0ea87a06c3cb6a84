#pragma once

#include "operators/general/arithmetic/curve.h"

#include <span>

// These take rows of `count` floats, compute in doubles with vector instructions, and round to floats once.

namespace gyxel::general {

/// Writes `curve` of each sample.
void writeCurve(float* out, const float* samples, const Curve& curve, std::size_t count);

/// Writes √(a² + b²).
void writeLengths(float* out, const float* a, const float* b, std::size_t count);

struct WeightedRow {
    const float* samples = nullptr;
    double weight = 0;
};

/// Writes the weighted sum of `rows`, which are added in their order.
void writeWeightedSums(float* out, std::span<const WeightedRow> rows, std::size_t count);

} // namespace gyxel::general
