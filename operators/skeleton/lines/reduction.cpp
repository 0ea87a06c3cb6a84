#include "operators/skeleton/lines/reduction.h"

#include "core/base/limits.h"

#include <algorithm>
#include <numeric>

namespace gyxel::skeleton {
namespace {

/// The pixels that have two direct neighbours at a right angle: only they can be spare.
constexpr auto rightAngles = [](const BitPlane::Word* above, const BitPlane::Word* word, const BitPlane::Word* below) {
    return *word & (*above | *below) & (BitPlane::westOf(word) | BitPlane::eastOf(word));
};

/// Those pixels from the lowest to the highest. Of equal ones, those on the rim of the line come first, which centres
/// the skeleton on a plateau. A radix sort, since this is the largest list that a skeleton needs.
std::vector<cv::Point> rightAnglesByValue(const BitPlane& line, const Relief& relief, const Progress& progress) {
    const std::size_t count = line.countPicked(rightAngles);
    checkMemory(static_cast<double>(count) * 2 * (sizeof(cv::Point) + sizeof(std::uint32_t)), "thinning this line");
    std::vector<cv::Point> pixels;
    pixels.reserve(count);
    line.forEachPicked(progress, rightAngles, [&](cv::Point at) { pixels.push_back(at); });
    std::vector<std::uint32_t> ranks(count);
    std::uint32_t top = 0;
    for (std::size_t i = 0; i < count; ++i) {
        ranks[i] = 2 * static_cast<std::uint32_t>(relief.at(pixels[i]));
        top |= ranks[i];
    }
    for (std::size_t i = 0; i < count; ++i)
        ranks[i] += neighbours::holds(line.around(pixels[i]), neighbours::direct) ? 1 : 0;

    constexpr int digitBits = 12;
    constexpr std::uint32_t digitMask = (1U << digitBits) - 1;
    std::vector<cv::Point> sorted(count);
    for (; top != 0; top >>= digitBits) {
        std::vector<std::uint32_t> starts(std::min(top | 1, digitMask) + 2);
        for (const std::uint32_t rank : ranks)
            ++starts[(rank & digitMask) + 1];
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        std::vector<std::uint32_t> rests(top > digitMask ? count : 0);
        for (std::size_t i = 0; i < count; ++i) {
            const std::uint32_t place = starts[ranks[i] & digitMask]++;
            sorted[place] = pixels[i];
            if (!rests.empty())
                rests[place] = ranks[i] >> digitBits;
        }
        pixels.swap(sorted);
        ranks.swap(rests);
    }
    return pixels;
}

/// Removes the spare pixels from the line in the order of the list, which keeps only those that may yet become spare.
/// Tells whether there were any.
bool removeSpare(BitPlane& line, std::vector<cv::Point>& pixels, bool neighbours::Pattern::* isSpare) {
    int removed = 0;
    std::size_t kept = 0;
    for (const cv::Point at : pixels) {
        const neighbours::Pattern& pattern = line.patternAt(at);
        line.removeIf(pattern.*isSpare, at);
        removed += static_cast<int>(pattern.*isSpare);
        pixels[kept] = at;
        kept += static_cast<std::size_t>(pattern.hasRightAngle > pattern.*isSpare);
    }
    pixels.resize(kept);
    return removed > 0;
}

} // namespace

void reduceToUnitWidth(BitPlane& line, const Relief& relief, const Progress& progress) {
    std::vector<cv::Point> pixels = rightAnglesByValue(line, relief, progress);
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

void removeTeeth(BitPlane& line, const Relief& relief, double prune, const Progress& progress) {
    if (prune < 1)
        return;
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

} // namespace gyxel::skeleton
