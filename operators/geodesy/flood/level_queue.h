#pragma once

#include <hwy/base.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace gyxel::geodesy {

/// A priority queue of pixels for floods, whose keys never fall below the one last taken. Pixels of one key come out
/// together, in the order in which they went in. A radix heap (Ahuja et al. 1990) with digits of a byte, so that a
/// pixel moves at most once for each byte of the unsigned `Key`.
template <class Key>
class LevelQueue {
public:
    /// The key last taken.
    Key level() const { return level_; }

    HWY_INLINE void push(Key key, int pixel) {
        const int digit =
            key == level_ ? 0 : (static_cast<int>(std::bit_width(static_cast<Key>(key ^ level_))) - 1) / 8;
        const auto bucket = static_cast<std::size_t>(digit) * radix + ((key >> 8 * digit) & (radix - 1));
        occupied_[bucket / 64] |= std::uint64_t{1} << bucket % 64;
        if (digit == 0)
            near_[bucket].push_back(pixel);
        else
            far_[bucket - radix].push_back({key, pixel});
    }

    /// Replaces `pixels` by those of the lowest key. False if the queue is empty; it then takes any key again.
    bool pop(std::vector<int>& pixels) {
        return pop(pixels, [](int /*pixel*/) {});
    }

    /// The same, and calls `soon(pixel)` for pixels that come up next, so that their memory can be fetched ahead.
    template <class Soon>
    bool pop(std::vector<int>& pixels, const Soon& soon) {
        pixels.clear();
        for (std::size_t word = 0; word < occupied_.size();) {
            if (!occupied_[word]) {
                ++word;
                continue;
            }
            const std::size_t bucket = word * 64 + std::countr_zero(occupied_[word]);
            occupied_[word] &= occupied_[word] - 1;
            if (bucket < radix) {
                level_ = static_cast<Key>(level_ / radix * radix + bucket);
                pixels.swap(near_[bucket]);
                release(near_[bucket]);
                return true;
            }
            std::vector<Entry>& entries = far_[bucket - radix];
            level_ = std::ranges::min(entries, {}, &Entry::key).key;
            for (const Entry& entry : entries) {
                if (entries.size() <= fetchedAhead)
                    soon(entry.pixel);
                push(entry.key, entry.pixel);
            }
            release(entries);
            word = 0;
        }
        level_ = 0;
        return false;
    }

private:
    static constexpr std::size_t radix = 256;
    /// The neighbourhoods of so many pixels fit in the cache.
    static constexpr std::size_t fetchedAhead = 1024;

    struct Entry {
        Key key;
        int pixel;
    };

    /// Small buckets keep their capacity, which saves allocations; large ones would add up.
    template <class Bucket>
    static void release(Bucket& bucket) {
        if (bucket.capacity() > 1024)
            Bucket().swap(bucket);
        bucket.clear();
    }

    Key level_ = 0;
    std::array<std::uint64_t, sizeof(Key) * radix / 64> occupied_{};
    std::vector<std::vector<int>> near_{radix};
    std::vector<std::vector<Entry>> far_{(sizeof(Key) - 1) * radix};
};

} // namespace gyxel::geodesy
