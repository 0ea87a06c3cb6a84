#include "operators/morphology/min_max/van_herk.h"

#include "core/base/limits.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace gyxel::morphology {
namespace {

/// The cost of the recurrence and its tables, as a number of chords.
constexpr int recurrenceCost = 16;

/// `count` equal chords, each one step after the previous one, starting with chord number `first`.
struct Repeat {
    int first;
    int count;
};

/// `chords` has one chord in each row.
std::vector<Repeat> repeatsAlong(const std::vector<Chord>& chords, cv::Point step) {
    const int total = static_cast<int>(chords.size());
    std::vector<Repeat> repeats;
    for (int phase = 0; phase < step.y; ++phase) {
        for (int i = phase; i < total; i += step.y) {
            if (i >= step.y && chords[i].left == chords[i - step.y].left + step.x &&
                chords[i].right == chords[i - step.y].right + step.x)
                ++repeats.back().count;
            else
                repeats.push_back({i, 1});
        }
    }
    return repeats;
}

/// Periodic lines along one step. Each repeat is covered by the longest of them that fits in it.
struct Cover {
    cv::Point step;
    /// Ascending from 1, which needs no recurrence.
    std::vector<int> counts;
    int cost = 0;
};

Cover cheapestCover(const std::vector<Chord>& chords, cv::Point step) {
    std::map<int, int> histogram{{1, 0}};
    for (const Repeat& repeat : repeatsAlong(chords, step))
        ++histogram[repeat.count];
    const std::vector<std::pair<int, int>> lengths(histogram.begin(), histogram.end());

    // Given a line of length lengths[i]: the minimum cost of all repeats from there on, and the next line to use.
    const std::size_t end = lengths.size();
    std::vector<int> least(end + 1, 0);
    std::vector<std::size_t> next(end);
    for (std::size_t i = end; i-- > 0;) {
        const int count = lengths[i].first;
        int cost = i > 0 ? recurrenceCost : 0;
        for (std::size_t j = i; j < end; ++j) {
            cost += lengths[j].second * ((lengths[j].first + count - 1) / count);
            if (j == i || cost + least[j + 1] < least[i]) {
                least[i] = cost + least[j + 1];
                next[i] = j + 1;
            }
        }
    }
    Cover cover{step, {}, least[0]};
    for (std::size_t i = 0; i < end; i = next[i])
        cover.counts.push_back(lengths[i].first);
    return cover;
}

} // namespace

std::vector<PeriodicPart> splitPeriodically(const Element& element) {
    const std::vector<Chord>& chords = element.chords();
    const int total = static_cast<int>(chords.size());
    const auto skipsOrRepeatsRow = [](const Chord& a, const Chord& b) { return b.y != a.y + 1; };
    if (total <= recurrenceCost || std::ranges::adjacent_find(chords, skipsOrRepeatsRow) != chords.end())
        return {{{}, element}};

    Cover best{{0, 1}, {1}, total};
    for (int rows = 1; rows <= total / 4 && rows * rows <= 9 * total; ++rows) {
        const Cover cover = cheapestCover(chords, {chords[total / 2 + rows].left - chords[total / 2].left, rows});
        if (cover.cost < best.cost)
            best = cover;
    }

    std::vector<std::vector<Chord>> starts(best.counts.size());
    for (const Repeat& repeat : repeatsAlong(chords, best.step)) {
        const auto line = std::ranges::upper_bound(best.counts, repeat.count) - best.counts.begin() - 1;
        const int count = best.counts[line];
        for (int place = 0; place < repeat.count; place += count)
            starts[line].push_back(chords[repeat.first + std::min(place, repeat.count - count) * best.step.y]);
    }
    std::vector<PeriodicPart> parts;
    for (std::size_t line = 0; line < starts.size(); ++line) {
        if (!starts[line].empty())
            parts.push_back({{best.step, best.counts[line]}, Element(std::move(starts[line]))});
    }
    return parts;
}

Patch extremumOverLine(const Patch& source, PeriodicLine line, cv::Range rows, const RowExtremum& combine) {
    if (line.count == 1)
        return source;
    const cv::Point step = line.step;
    const cv::Point span = step * (line.count - 1);
    const int block = step.y * line.count;
    const int sourceEnd = source.corner.y + source.samples.rows;
    const int top = std::max(rows.start, source.corner.y - span.y);
    const int wanted = std::min(rows.end, sourceEnd) - top;
    if (wanted <= 0)
        return {};

    // A row has every column in which a line that meets the source starts or ends, and one neutral step on each side.
    const int margin = std::abs(step.x);
    const int left = source.corner.x - std::abs(span.x) - margin;
    const int width = source.samples.cols + 2 * (std::abs(span.x) + margin);
    const int height = std::min((wanted + block - 1) / block * block, sourceEnd - top);
    const std::ptrdiff_t bytes = combine.sampleBytes();
    checkMemory(static_cast<double>(bytes) * width * height, "the work on so large an element");
    cv::Mat suffixes(height, width, source.samples.type());
    cv::Mat prefixes(2 * step.y, width, source.samples.type());
    const auto extend = [&](std::uint8_t* row, const std::uint8_t* known, int shift) {
        combine.into(row + margin * bytes, known + (margin + shift) * bytes, width - 2 * margin);
    };

    for (int start = 0; start < wanted; start += block) {
        const int end = std::min(start + block, height);
        for (int y = end - 1; y >= start; --y) {
            combine.load(suffixes.ptr(y), source, {left, top + y}, width);
            if (y + step.y < end)
                extend(suffixes.ptr(y), suffixes.ptr(y + step.y), step.x);
        }
        // A line that starts after the block's first step ends in the next block.
        for (int y = start + step.y; y < std::min(end, wanted); ++y) {
            std::uint8_t* prefix = prefixes.ptr(y % prefixes.rows);
            combine.load(prefix, source, {left, top + y + span.y}, width);
            if (y >= start + 2 * step.y)
                extend(prefix, prefixes.ptr((y - step.y) % prefixes.rows), -step.x);
            combine.into(suffixes.ptr(y) + std::max(-span.x, 0) * bytes, prefix + std::max(span.x, 0) * bytes,
                         width - std::abs(span.x));
        }
    }
    return {suffixes.rowRange(0, wanted), {left, top}};
}

} // namespace gyxel::morphology
