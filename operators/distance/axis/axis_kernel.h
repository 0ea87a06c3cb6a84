#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace gyxel {

/// Thiel's local test on one row of a chamfer map of uint16 or int32.
template <class T>
struct AxisKernel {
    /// Values below this are looked up; from it on, a neighbour covers a ball if it is higher by the move's weight.
    static constexpr int tabledValues = 64;

    /// Moves that share a weight and a look-up table.
    struct Test {
        /// Rows of a `RowRing`, each shifted by its move. 4 or 8 of them count.
        std::array<const T*, 8> neighbours{};
        int count = 0;
        T weight = 0;
        /// For each small value, by how much less than the weight a covering neighbour may be higher.
        alignas(16) std::array<std::uint8_t, tabledValues> allowances{};
    };

    /// Copies the values of `row`, which belongs to the ring, to `axis`, with 0 for those that a neighbour covers.
    /// Meanwhile it fetches the `upcoming` row of the map into the cache.
    static void keepUncovered(const T* row, int width, std::span<const Test> tests, const T* upcoming, T* axis);
};

template <>
void AxisKernel<std::uint16_t>::keepUncovered(const std::uint16_t* row, int width, std::span<const Test> tests,
                                              const std::uint16_t* upcoming, std::uint16_t* axis);
template <>
void AxisKernel<std::int32_t>::keepUncovered(const std::int32_t* row, int width, std::span<const Test> tests,
                                             const std::int32_t* upcoming, std::int32_t* axis);

} // namespace gyxel
