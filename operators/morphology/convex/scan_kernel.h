#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace gyxel::morphology {

/// A look-up table, and the row of entries to look up in it.
struct LookUp {
    alignas(16) std::array<std::uint8_t, 256> table{};
    const std::uint8_t* entries = nullptr;
};

/// Writes, for each x, the minimum of `table[entries[x]]`. No entry exceeds `top`. Takes one byte shuffle for every 16
/// levels.
void lookUpLeast(std::uint8_t* out, std::span<const LookUp> lookUps, int top, std::size_t width);

/// How many bytes `measureRuns` needs on each side of its row. Those before it must hold 0.
inline constexpr std::size_t runMargin = 256;

/// Writes the length, up to `top`, of the run of non-zero pixels that ends at each x. Takes log₂(top) passes.
void measureRuns(std::uint8_t* lengths, const std::uint8_t* object, int top, std::size_t width);

} // namespace gyxel::morphology
