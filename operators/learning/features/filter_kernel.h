#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace gyxel::learning {

// The inner loops of the features. Each gives the same bits on every instruction set.

/// out[x] is the sum of weights[i] × rows[i][x], added in order. `out` overlaps no row.
void weightedSum(float* out, const float* const* rows, std::span<const float> weights, std::size_t count);

/// Stores v = gain × in[x] as the byte 128 + 127 v / (1 + |v|), so that small values keep the finest steps.
void compress(std::uint8_t* out, const float* in, float gain, std::size_t count);

/// The rows around a row, by slice and then by y. Each has a sample before its first and after its last.
struct RowNeighbours {
    std::array<std::array<const float*, 3>, 3> rows{};
    /// The width of a pixel over the distance between slices; 0 for a plane, which has only `rows[1]`.
    float perSlice = 0;
};

/// Where `differentiate` writes.
struct DerivativeRows {
    /// The length of the gradient.
    float* gradient;
    /// The greatest and the least eigenvalue of the Hessian matrix, and its trace.
    float* greatest;
    float* least;
    float* laplacian;
};

/// By central differences. In a volume the eigenvalues are within 0.1 % of their range.
void differentiate(const RowNeighbours& around, const DerivativeRows& out, std::size_t count);

} // namespace gyxel::learning
