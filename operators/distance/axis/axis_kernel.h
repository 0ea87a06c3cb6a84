#pragma once

#include "core/values/metric.h"
#include "operators/distance/maps/row_ring.h"

#include <array>
#include <cstdint>
#include <span>

namespace gyxel::distance {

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
    /// `implied`, a row of another ring, gets for each non-zero pixel the least of a neighbour's value plus the weight
    /// of the move, and 0 elsewhere: a map equals that exactly if it is the distance map of its shape. Meanwhile it
    /// fetches the `upcoming` row of the map into the cache.
    static void keepUncovered(const T* row, int width, std::span<const Test> tests, const T* upcoming, T* axis,
                              T* implied);
};

template <>
void AxisKernel<std::uint16_t>::keepUncovered(const std::uint16_t* row, int width, std::span<const Test> tests,
                                              const std::uint16_t* upcoming, std::uint16_t* axis,
                                              std::uint16_t* implied);
template <>
void AxisKernel<std::int32_t>::keepUncovered(const std::int32_t* row, int width, std::span<const Test> tests,
                                             const std::int32_t* upcoming, std::int32_t* axis, std::int32_t* implied);

/// How many rows above and below its own `keepUncoveredDiscs` looks.
inline constexpr int discReach = visiblePoints.back().x;

/// The same test on the middle row of a `ring` of squared distances. `covering` holds, for each value from 0 on, the
/// least value that covers its disc from each of the `visiblePoints`; greater discs pass untested. Lists the columns of
/// the object pixels that pass in `kept`, a row of another ring, and returns their number.
std::size_t keepUncoveredDiscs(const RowRing<std::int32_t>& ring, int width, std::span<const std::int32_t> covering,
                               std::int32_t* kept);

} // namespace gyxel::distance
