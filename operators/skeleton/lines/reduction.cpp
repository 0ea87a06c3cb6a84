#include "operators/skeleton/lines/reduction.h"

#include <algorithm>
#include <numeric>

namespace gyxel {
namespace {

/// The pixels that have two direct neighbours at a right angle: only they can be spare.
BitPlane::Word rightAngles(const BitPlane::Word* above, const BitPlane::Word* word, const BitPlane::Word* below) {
    return *word & (*above | *below) & (BitPlane::westOf(word) | BitPlane::eastOf(word));
}

struct RankedPixel {
    cv::Point at;
    std::uint32_t value;
};

/// A stable radix sort, since this is the largest list that a skeleton needs.
void sortByValue(std::vector<RankedPixel>& pixels) {
    constexpr int digitBits = 10;
    constexpr std::uint32_t digitMask = (1U << digitBits) - 1;
    std::uint32_t top = 0;
    for (const RankedPixel& pixel : pixels)
        top |= pixel.value;
    std::vector<RankedPixel> sorted(pixels.size());
    for (int shift = 0; top != 0; shift += digitBits, top >>= digitBits) {
        std::vector<std::uint32_t> starts(std::min(top, digitMask) + 2);
        for (const RankedPixel& pixel : pixels)
            ++starts[(pixel.value >> shift & digitMask) + 1];
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        for (const RankedPixel& pixel : pixels)
            sorted[starts[pixel.value >> shift & digitMask]++] = pixel;
        pixels.swap(sorted);
    }
}

/// Removes the spare pixels from the line and from the list, in its order. Tells whether there were any.
bool removeSpare(BitPlane& line, std::vector<RankedPixel>& pixels, bool neighbours::Pattern::* isSpare) {
    bool anyRemoved = false;
    std::size_t kept = 0;
    for (const RankedPixel& pixel : pixels) {
        const Neighbours set = line.around(pixel.at);
        if (neighbours::patterns[set].*isSpare) {
            line.remove(pixel.at);
            anyRemoved = true;
            continue;
        }
        pixels[kept] = pixel;
        kept +=
            (set & (neighbours::north | neighbours::south)) && (set & (neighbours::east | neighbours::west)) ? 1 : 0;
    }
    pixels.resize(kept);
    return anyRemoved;
}

} // namespace

void reduceToUnitWidth(BitPlane& line, const Relief& relief, const Progress& progress) {
    std::vector<RankedPixel> pixels;
    line.forEachPicked(progress, rightAngles, [&](cv::Point at) { pixels.push_back({at, 0}); });
    for (RankedPixel& pixel : pixels)
        pixel.value = relief.at(pixel.at);
    sortByValue(pixels);
    do {
        while (removeSpare(line, pixels, &neighbours::Pattern::isSpareInBlock))
            progress.check();
    } while (removeSpare(line, pixels, &neighbours::Pattern::isSpareCorner));
}

bool hasUnitWidth(const BitPlane& line, const Progress& progress) {
    bool isThin = true;
    line.forEachPicked(progress, rightAngles,
                       [&](cv::Point at) { isThin = isThin && !line.patternAt(at).isSpareInBlock; });
    return isThin;
}

void removeTeeth(BitPlane& line, const Relief& relief, const Progress& progress) {
    while (true) {
        std::vector<cv::Point> teeth;
        line.forEach(progress, [&](cv::Point at) {
            const neighbours::Pattern& pattern = line.patternAt(at);
            if (pattern.degree != 1)
                return;
            const cv::Point root = at + neighbours::offset(std::countr_zero(pattern.links));
            if (line.patternAt(root).degree > 2 && relief.at(at) <= relief.at(root))
                teeth.push_back(at);
        });
        if (teeth.empty())
            return;
        for (const cv::Point tooth : teeth)
            line.remove(tooth);
        reduceToUnitWidth(line, relief, progress);
    }
}

void straightenZigzags(BitPlane& line, const Relief& map, const Progress& progress) {
    const auto peaks = [](const BitPlane::Word* above, const BitPlane::Word* word, const BitPlane::Word* below) {
        return *word & (BitPlane::westOf(above) | BitPlane::eastOf(below)) &
               (BitPlane::eastOf(above) | BitPlane::westOf(below));
    };
    line.forEachPicked(progress, peaks, [&](cv::Point at) {
        const Neighbours set = line.around(at);
        if (std::popcount(set) != 2 || (set & neighbours::direct) != 0)
            return;
        const cv::Point first = at + neighbours::offset(std::countr_zero(set));
        const cv::Point second = at + neighbours::offset(std::countr_zero(set & (set - 1)));
        const cv::Point between = (first + second) / 2;
        if (between == at || std::popcount(line.around(between)) != 3 ||
            map.at(between) < std::min({map.at(at), map.at(first), map.at(second)}))
            return;
        line.remove(at);
        line.add(between);
    });
}

} // namespace gyxel
