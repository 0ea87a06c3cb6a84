#pragma once

#include <cstdint>
#include <limits>
#include <span>

namespace gyxel::distance {

/// The row operations of a chamfer scan, for uint16 samples, or for uint32 samples that stay within int32.
/// A `row` belongs to a `RowRing`; other pointers need no margin.
template <class T>
struct ChamferKernel {
    /// Stands for every distance that the type cannot hold.
    static constexpr T far = sizeof(T) == 2 ? T{65535} : static_cast<T>(std::numeric_limits<std::int32_t>::max());

    /// A move from an earlier row and its mirror image, given as that row shifted left and right.
    struct Move {
        const T* left;
        const T* right;
        T weight;
    };

    /// Distances along a row, each as long as the row plus the ring's margin.
    struct Ramps {
        const T* rising;     ///< a, 2a, 3a…
        const T* fallingEnd; ///< Points just past …3a, 2a, a.
        const T* unbounded;  ///< All `far`, for a run that touches an ignored border; else null.
    };

    /// Sets `row` to the distances to the background within one row of a mask.
    void (*measureRuns)(const std::uint8_t* mask, int width, const Ramps& ramps, T* row);
    /// Lowers `row` by horizontal moves of `weight` each, over paths that cost less than `limit`.
    void (*spread)(T* row, int width, T weight, T limit);
    /// Lowers `row` by each of `moves`, and prefetches the `upcoming` row of the image.
    void (*relax)(T* row, int width, std::span<const Move> moves, const T* upcoming);
    /// Sets `to` to `far` minus `from`, and returns an upper bound on `from`.
    T (*complement)(const T* from, int width, T* to);
    bool (*holdsFar)(const T* row, int width);

    /// For the best instruction set of this processor.
    static ChamferKernel best();
};

template <>
ChamferKernel<std::uint16_t> ChamferKernel<std::uint16_t>::best();
template <>
ChamferKernel<std::uint32_t> ChamferKernel<std::uint32_t>::best();

} // namespace gyxel::distance
