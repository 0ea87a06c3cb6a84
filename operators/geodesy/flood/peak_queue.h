#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <vector>

namespace gyxel::geodesy {

/// A priority queue of pixels that gives one of the highest level. Unlike `LevelQueue`, it takes any level at any time.
/// A stack for each level; where there are more than 65536, neighbouring levels share a heap.
template <class Level>
class PeakQueue {
public:
    /// For levels from `least` to `most`.
    PeakQueue(Level least, Level most)
        : least_(least), shift_(std::max(static_cast<int>(std::bit_width(rankOf(most))) - 16, 0)),
          buckets_((rankOf(most) >> shift_) + 1), occupied_(buckets_.size() / 64 + 1) {}

    void push(Level level, int pixel) {
        const std::uint32_t index = rankOf(level) >> shift_;
        occupied_[index / 64] |= std::uint64_t{1} << index % 64;
        occupiedWords_[index / 4096] |= std::uint64_t{1} << index / 64 % 64;
        highestGroup_ = std::max(highestGroup_, static_cast<int>(index / 4096));
        std::vector<Entry>& bucket = buckets_[index];
        if constexpr (wide) {
            bucket.push_back(Entry{rankOf(level)} << 32 | static_cast<std::uint32_t>(pixel));
            if (shift_ > 0)
                std::ranges::push_heap(bucket);
        } else {
            bucket.push_back(pixel);
        }
    }

    struct Taken {
        Level level;
        int pixel;
        /// A pixel that is likely to be taken soon.
        int upcoming;
    };

    /// Nothing if the queue is empty.
    std::optional<Taken> pop() {
        for (; occupiedWords_[highestGroup_] == 0; --highestGroup_) {
            if (highestGroup_ == 0)
                return std::nullopt;
        }
        const int word = 64 * highestGroup_ + highestBit(occupiedWords_[highestGroup_]);
        const int index = 64 * word + highestBit(occupied_[word]);
        std::vector<Entry>& bucket = buckets_[index];
        if (wide && shift_ > 0)
            std::ranges::pop_heap(bucket);
        const Entry entry = bucket.back();
        constexpr std::size_t lead = 4;
        const Entry upcoming = wide && shift_ > 0 ? bucket.front() : bucket[std::max(bucket.size() - 1, lead) - lead];
        bucket.pop_back();
        const std::uint64_t emptied = bucket.empty() ? 1 : 0;
        occupied_[word] ^= emptied << index % 64;
        occupiedWords_[highestGroup_] ^= std::uint64_t{occupied_[word] == 0} << word % 64;
        // Small buckets keep their capacity, which saves allocations; large ones would add up.
        if (emptied * bucket.capacity() > 1024)
            std::vector<Entry>().swap(bucket);
        const auto rank = static_cast<std::uint32_t>(wide ? std::uint64_t{entry} >> 32 : index);
        return Taken{static_cast<Level>(rank + static_cast<std::uint32_t>(least_)), static_cast<int>(entry),
                     static_cast<int>(upcoming)};
    }

private:
    static constexpr bool wide = sizeof(Level) > 2;
    /// A pixel, with its rank in the upper half if there is one.
    using Entry = std::conditional_t<wide, std::uint64_t, std::uint32_t>;

    static int highestBit(std::uint64_t bits) { return 63 - std::countl_zero(bits); }
    std::uint32_t rankOf(Level level) const {
        return static_cast<std::uint32_t>(level) - static_cast<std::uint32_t>(least_);
    }

    Level least_;
    int shift_;
    std::vector<std::vector<Entry>> buckets_;
    /// A bit for each bucket that holds a pixel, and a bit for each word of those that is not 0.
    std::vector<std::uint64_t> occupied_;
    std::array<std::uint64_t, 16> occupiedWords_{};
    int highestGroup_ = 0;
};

} // namespace gyxel::geodesy
