#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace gyxel {

/// The pixels `begin` ≤ x < `end` of row `y`.
struct RowRun {
    int y = 0;
    int begin = 0;
    int end = 0;
};

/// The first x from `x` on whose integer sample is not `value`, or `width`.
template <class T>
int endOfRun(const T* row, int x, int width, T value) {
    static_assert(std::endian::native == std::endian::little);
    constexpr int lanes = 8 / sizeof(T);
    std::array<T, lanes> repeated{};
    repeated.fill(value);
    const auto differences = [&, same = std::bit_cast<std::uint64_t>(repeated)](int word) {
        std::uint64_t samples = 0;
        std::memcpy(&samples, row + x + word * lanes, sizeof samples);
        return samples ^ same;
    };
    while (x + 4 * lanes <= width && (differences(0) | differences(1) | differences(2) | differences(3)) == 0)
        x += 4 * lanes;
    for (; x + lanes <= width; x += lanes) {
        if (const std::uint64_t bits = differences(0); bits != 0)
            return x + std::countr_zero(bits) / (64 / lanes);
    }
    while (x < width && row[x] == value)
        ++x;
    return x;
}

/// Calls `visit(begin, end)` for each run of one value other than 0 in a row of integers.
template <class T, class Visit>
void forEachObjectRun(const T* row, int width, const Visit& visit) {
    for (int x = endOfRun(row, 0, width, T{}); x < width; x = endOfRun(row, x, width, T{})) {
        const int begin = x;
        x = endOfRun(row, x, width, row[x]);
        visit(begin, x);
    }
}

/// As `std::fill`, which the compiler does not turn into vector stores.
inline void fillRun(std::int32_t* row, int begin, int end, std::int32_t value) {
    constexpr int block = 8;
    if (end - begin < block)
        return std::fill(row + begin, row + end, value);
    for (int x = begin; x + block < end; x += block)
        std::fill_n(row + x, block, value);
    std::fill_n(row + end - block, block, value);
}

} // namespace gyxel
