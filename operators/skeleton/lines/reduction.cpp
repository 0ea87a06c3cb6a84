#include "operators/skeleton/lines/steps.h"

#include "core/base/limits.h"

#include <algorithm>
#include <numeric>

namespace gyxel::skeleton {
namespace {

/// The pixels that have two direct neighbours at a right angle: only they can be redundant.
constexpr auto rightAngles = [](const BitPlane::Word* above, const BitPlane::Word* word, const BitPlane::Word* below) {
    return *word & (*above | *below) & (BitPlane::westOf(word) | BitPlane::eastOf(word));
};

/// Those pixels from the lowest to the highest. Of equal ones, those on the edge of the line come first, which centres
/// the skeleton on a plateau. A radix sort, since this is the largest list that a skeleton needs.
std::vector<cv::Point> rightAnglesByValue(const BitPlane& line, const MapReader& values, const Progress& progress) {
    const std::size_t count = line.countPicked(rightAngles);
    checkMemory(static_cast<double>(count) * 2 * (sizeof(cv::Point) + sizeof(std::uint32_t)), "thinning this line");
    std::vector<cv::Point> pixels;
    pixels.reserve(count);
    line.forEachPicked(progress, rightAngles, [&](cv::Point at) { pixels.push_back(at); });
    std::vector<std::uint32_t> ranks(count);
    std::uint32_t top = 0;
    for (std::size_t i = 0; i < count; ++i) {
        ranks[i] = 2 * static_cast<std::uint32_t>(values.at(pixels[i]));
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
            const std::uint32_t index = starts[ranks[i] & digitMask]++;
            sorted[index] = pixels[i];
            if (!rests.empty())
                rests[index] = ranks[i] >> digitBits;
        }
        pixels.swap(sorted);
        ranks.swap(rests);
    }
    return pixels;
}

/// Removes the redundant pixels from the line in list order, and returns whether there were any. The list keeps only
/// the pixels that may still become redundant.
bool removeRedundant(BitPlane& line, std::vector<cv::Point>& pixels, bool neighbours::Pattern::* isRedundant) {
    int removed = 0;
    std::size_t kept = 0;
    for (const cv::Point at : pixels) {
        const neighbours::Pattern& pattern = line.patternAt(at);
        line.removeIf(pattern.*isRedundant, at);
        removed += static_cast<int>(pattern.*isRedundant);
        pixels[kept] = at;
        kept += static_cast<std::size_t>(pattern.hasRightAngle > pattern.*isRedundant);
    }
    pixels.resize(kept);
    return removed > 0;
}

} // namespace

void reduceToUnitWidth(BitPlane& line, const MapReader& values, const Progress& progress) {
    std::vector<cv::Point> pixels = rightAnglesByValue(line, values, progress);
    do {
        while (removeRedundant(line, pixels, &neighbours::Pattern::isRedundantInBlock))
            progress.check();
    } while (removeRedundant(line, pixels, &neighbours::Pattern::isRedundantCorner));
}

bool hasUnitWidth(const BitPlane& line, const Progress& progress) {
    bool isThin = true;
    line.forEachPicked(progress, rightAngles,
                       [&](cv::Point at) { isThin = isThin && !line.patternAt(at).isRedundantInBlock; });
    return isThin;
}

void removeSpurs(BitPlane& line, const MapReader& values, double prune, const Progress& progress) {
    if (prune < 1)
        return;
    std::vector<cv::Point> spurs;
    line.forEach(progress, [&](cv::Point at) {
        const neighbours::Pattern& pattern = line.patternAt(at);
        if (pattern.degree != 1)
            return;
        const cv::Point root = at + neighbours::offset(std::countr_zero(pattern.links));
        if (line.patternAt(root).degree > 2 && values.at(at) <= values.at(root))
            spurs.push_back(at);
    });
    if (spurs.empty())
        return;
    for (const cv::Point spur : spurs)
        line.remove(spur);
    reduceToUnitWidth(line, values, progress);
}

void straightenZigzags(BitPlane& line, const MapReader& map, const Progress& progress) {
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
