#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace gyxel::distance {

/// A neighbour in a `SliceRing`, by how far it lies in memory, and the cost of the move to it.
struct RingMove {
    std::ptrdiff_t offset = 0;
    std::int32_t weight = 0;
};

/// The neighbours that are mirror images of each other, and for each value the lowest one at such a neighbour whose
/// ball contains the ball of that value.
struct CoverTest {
    std::span<const std::ptrdiff_t> offsets;
    const std::int32_t* covering = nullptr;
};

/// The row operations of the transforms of a volume.
struct VolumeKernel {
    /// Copies `before` to `last`, and writes `z` where `mask` is background.
    void (*markBackground)(const std::uint8_t* mask, int width, int z, const std::int32_t* before, std::int32_t* last);
    /// Sets `rises` to the move from slice `z` to the nearer of `last` and `next`, the slices of the background before
    /// and after it. Keeps `next` up to date, for a walk toward the first slice.
    void (*measureRises)(const std::int32_t* last, int width, int z, std::int32_t* next, std::int32_t* rises);
    /// Replaces each rise in a row of a `PaddedPlane` by its square, which is at most `far`².
    void (*squareRises)(std::int32_t* rises, int width, int far);
    /// Lowers each value of a row of a `SliceRing` to that of a neighbour plus the weight of the move. `labels` is
    /// null, or the same row of a second ring, which follows the values; a tie goes to the lower label. Both rows are
    /// spoilt beyond their end.
    void (*relax)(std::int32_t* row, std::int32_t* labels, int width, std::span<const RingMove> moves);
    /// Lists the x of the non-zero values of a row of a `SliceRing` that no test finds covered, and returns their
    /// count. Higher values than `lastEntry` use that entry.
    int (*keepUncovered)(const std::int32_t* row, int width, std::span<const CoverTest> tests, int lastEntry,
                         std::int32_t* kept);

    /// For the best instruction set of this processor.
    static VolumeKernel best();
};

} // namespace gyxel::distance
