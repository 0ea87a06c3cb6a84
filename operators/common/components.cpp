#include "operators/common/components.h"

#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "core/values/pixels.h"

#include "operators/common/disjoint_sets.h"
#include "operators/common/lines.h"
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <numeric>

namespace gyxel {
namespace {

constexpr int runRowGrain = 64;

/// One bit for each of 64 bytes: whether it is not zero.
std::uint64_t nonZeroBits(const std::uint8_t* bytes) {
    static_assert(std::endian::native == std::endian::little);
    constexpr std::uint64_t low = 0x7f7f7f7f7f7f7f7f;
    constexpr std::uint64_t gather = 0x0002040810204081;
    std::uint64_t bits = 0;
    for (int i = 7; i >= 0; --i) {
        std::uint64_t word = 0;
        std::memcpy(&word, bytes + 8 * i, sizeof word);
        const std::uint64_t high = (((word & low) + low) | word) & ~low;
        bits = bits << 8 | (high * gather) >> 56;
    }
    return bits;
}

/// Sets bit x of `edges` where a run starts or has just ended, and gives the number of runs.
int markRunEdges(const std::uint8_t* row, int width, bool zeros, std::uint64_t* edges) {
    const std::uint64_t flip = zeros ? ~std::uint64_t{0} : 0;
    std::uint64_t carry = 0;
    int count = 0;
    for (int x = 0; x <= width; x += 64) {
        std::uint64_t bits = 0;
        if (x + 64 <= width) {
            bits = nonZeroBits(row + x) ^ flip;
        } else {
            std::array<std::uint8_t, 64> tail{};
            std::copy(row + x, row + width, tail.begin());
            bits = (nonZeroBits(tail.data()) ^ flip) & ((std::uint64_t{1} << (width - x)) - 1);
        }
        const std::uint64_t changes = bits ^ (bits << 1 | carry);
        carry = bits >> 63;
        edges[x / 64] = changes;
        if (changes)
            count += std::popcount(changes);
    }
    return count / 2;
}

} // namespace

Components::Components(const cv::Mat& mask, Phase phase, Connectivity connectivity, Progress& progress)
    : size_(mask.size()), phase_(phase), rowStarts_(mask.rows + 1) {
    CV_Assert(mask.type() == CV_8U);
    const std::size_t words = mask.cols / 64 + 1;
    std::vector<std::uint64_t> edges(words * mask.rows);
    forEachLine(mask.rows, progress, [&](int y) {
        rowStarts_[y + 1] = markRunEdges(mask.ptr(y), mask.cols, phase == Phase::Background, &edges[y * words]);
    });
    std::partial_sum(rowStarts_.begin(), rowStarts_.end(), rowStarts_.begin());
    checkMemory(static_cast<double>(rowStarts_.back()) * sizeof(Run), "the list of the mask's runs");
    runs_.resize(rowStarts_.back());

    // Until the last loop, `component` is a run's parent in a forest whose roots are the earliest runs.
    std::vector<std::uint8_t> startsBand(mask.rows);
    forEachBand(mask.rows, runRowGrain, progress, [&](int begin, int end) {
        startsBand[begin] = 1;
        for (int y = begin; y < end; ++y) {
            int run = rowStarts_[y];
            bool inside = false;
            for (std::size_t word = 0; word < words; ++word) {
                for (std::uint64_t bits = edges[y * words + word]; bits; bits &= bits - 1, inside = !inside) {
                    const int x = static_cast<int>(word * 64) + std::countr_zero(bits);
                    if (inside)
                        runs_[run++].end = x;
                    else
                        runs_[run] = {x, x, run};
                }
            }
            if (y > begin)
                joinToRowAbove(y, connectivity);
        }
    });
    for (int y = 1; y < mask.rows; ++y) {
        if (startsBand[y])
            joinToRowAbove(y, connectivity);
    }
    for (int run = 0; run < rowStarts_.back(); ++run) {
        int& parent = runs_[run].component;
        parent = parent == run ? count_++ : runs_[parent].component;
    }
}

void Components::joinToRowAbove(int y, Connectivity connectivity) {
    const int slack = connectivity == Connectivity::Eight ? 1 : 0;
    int above = rowStarts_[y - 1];
    int below = rowStarts_[y];
    while (above < rowStarts_[y] && below < rowStarts_[y + 1]) {
        const Run& upper = runs_[above];
        const Run& lower = runs_[below];
        if (upper.begin < lower.end + slack && lower.begin < upper.end + slack)
            uniteSets(above, below, [this](int run) -> int& { return runs_[run].component; });
        const int upperEndsFirst = upper.end < lower.end ? 1 : 0;
        above += upperEndsFirst;
        below += 1 - upperEndsFirst;
    }
}

std::vector<bool> Components::cover(int area) const {
    std::vector<int> areas(count_);
    for (const Run& run : runs_)
        areas[run.component] += run.end - run.begin;
    std::vector<bool> covers(count_);
    for (int i = 0; i < count_; ++i)
        covers[i] = areas[i] >= area;
    return covers;
}

std::vector<bool> Components::touchBorder(Sides sides) const {
    std::vector<bool> touches(count_);
    for (int y = 0; y < size_.height; ++y) {
        for (const Run& run : row(y)) {
            if ((sides.top && y == 0) || (sides.bottom && y == size_.height - 1) || (sides.left && run.begin == 0) ||
                (sides.right && run.end == size_.width))
                touches[run.component] = true;
        }
    }
    return touches;
}

std::vector<bool> Components::meet(const cv::Mat& marker) const {
    const auto inPhase = [object = phase_ == Phase::Object](std::uint8_t value) { return (value != 0) == object; };
    std::vector<bool> met(count_);
    for (int y = 0; y < size_.height; ++y) {
        const std::uint8_t* marks = marker.ptr(y);
        for (const Run& run : row(y)) {
            if (!met[run.component] && std::any_of(marks + run.begin, marks + run.end, inPhase))
                met[run.component] = true;
        }
    }
    return met;
}

cv::Mat Components::labels(Progress& progress) const {
    cv::Mat labels = newPixels(size_, CV_32S);
    forEachLine(size_.height, progress, [&](int y) {
        constexpr int block = 8;
        auto* out = labels.ptr<std::int32_t>(y);
        std::memset(out, 0, size_.width * sizeof *out);
        for (const Run run : row(y)) {
            int x = run.begin;
            // A count that the compiler knows becomes vector stores.
            for (; x + block <= run.end; x += block)
                std::fill_n(out + x, block, run.component + 1);
            std::fill(out + x, out + run.end, run.component + 1);
        }
    });
    return labels;
}

cv::Mat Components::keep(const std::vector<bool>& kept, Progress& progress) const {
    const int own = phase_ == Phase::Object ? 255 : 0;
    cv::Mat mask = newPixels(size_, CV_8U);
    forEachLine(size_.height, progress, [&](int y) {
        std::memset(mask.ptr(y), 255 - own, size_.width);
        for (const Run& run : row(y)) {
            if (kept[run.component])
                std::memset(mask.ptr(y) + run.begin, own, run.end - run.begin);
        }
    });
    return mask;
}

} // namespace gyxel
