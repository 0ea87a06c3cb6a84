#include "operators/detection/objects/specks.h"

#include "core/base/parallel.h"
#include "operators/common/masked_range.h"
#include "operators/common/quantile.h"

#include <opencv2/core.hpp>

#include <array>
#include <cmath>

namespace gyxel::detection {
namespace {

constexpr float speckEdge = 0.3F;
const std::array<cv::Point, 8> eightNeighbours{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}}};

/// The pixels above `level` that are joined to `seed`, and the others that touch them.
struct Speck {
    std::vector<cv::Point> pixels;
    std::vector<cv::Point> around;
};

/// Gives up at `limit` pixels.
Speck growSpeck(const cv::Mat1f& values, const cv::Mat1b& sample, cv::Point seed, float level, std::size_t limit) {
    Speck speck{{seed}, {}};
    for (std::size_t next = 0; next < speck.pixels.size() && speck.pixels.size() < limit; ++next) {
        for (const cv::Point move : eightNeighbours) {
            const cv::Point at = speck.pixels[next] + move;
            if (!at.inside({{}, values.size()}) || sample(at) == 0)
                continue;
            std::vector<cv::Point>& list = values(at) > level ? speck.pixels : speck.around;
            if (std::ranges::find(list, at) == list.end())
                list.push_back(at);
        }
    }
    return speck;
}

/// Tells which speck a pixel is the peak of, in the values as they are at that moment.
struct SpeckFinder {
    static constexpr int reach = 4;

    const cv::Mat1f& values;
    const cv::Mat1b& sample;
    const BackgroundModel& background;
    std::size_t limit;
    double highest;

    /// Calls `take(x, speck, isDistinct)` for the specks of the pixels `columns` of row `y`.
    template <class Take>
    void forEachSpeck(int y, cv::Range columns, const Take& take) const {
        const float* levels = background.level[y / blockSide];
        const float* noises = background.pixelNoise[y / blockSide];
        const float* row = values[y];
        for (int x = columns.start; x < columns.end; ++x) {
            const float peak = row[x] - levels[x / blockSide];
            if (peak <= 7 * noises[x / blockSide] || sample(y, x) == 0)
                continue;
            // Most pixels that stand out lie inside an object.
            const float edge = levels[x / blockSide] + speckEdge * peak;
            const bool isInner = x >= reach && x + reach < values.cols && y >= reach && y + reach < values.rows;
            if (isInner && row[x] != highest &&
                (row[x - reach] > edge) + (row[x + reach] > edge) + (values(y - reach, x) > edge) +
                        (values(y + reach, x) > edge) >
                    1)
                continue;
            Speck speck = speckAbove({x, y}, edge);
            // On or beside an object, a clipped speck still has a flat top.
            if (speck.around.empty() && x + 1 < values.cols && y + 1 < values.rows && row[x + 1] == row[x] &&
                values(y + 1, x) == row[x] && row[x] == highest)
                speck = speckAbove({x, y}, levels[x / blockSide] + 0.99F * peak);
            if (!speck.around.empty())
                take(x, speck, speck.pixels.size() >= 4 && peak > 14 * noises[x / blockSide]);
        }
    }

    Speck speckAbove(cv::Point seed, float level) const {
        const auto isLow = [&](int dx, int dy) {
            const cv::Point at = seed + cv::Point(dx, dy);
            return !at.inside({{}, values.size()}) || sample(at) == 0 || values(at) <= level;
        };
        const bool isNarrow = isLow(-reach, 0) + isLow(reach, 0) + isLow(0, -reach) + isLow(0, reach) >= 3;
        Speck found = isNarrow ? growSpeck(values, sample, seed, level, limit) : Speck{};
        return found.pixels.size() < limit ? found : Speck{};
    }
};

} // namespace

int removeSpecks(cv::Mat1f& values, const cv::Mat1b& sample, const BackgroundModel& background, int smallest,
                 Progress& progress) {
    // Larger objects keep their size under smoothing, and are dropped by their area later.
    constexpr int largest = 15;
    const auto limit = static_cast<std::size_t>(std::clamp(smallest, 0, largest));
    if (limit <= 1)
        return 0;
    const SpeckFinder finder{values, sample, background, limit, rangeWithin(values, sample).most};

    // Removing one speck can make or unmake another nearby, so they are removed in raster order. But all threads
    // first find the few tiles in which that has anything to do.
    constexpr int side = 2 * largest + 2;
    cv::Mat1b isSuspect(values.rows / side + 1, values.cols / side + 1, std::uint8_t{0});
    forEachBand(isSuspect.rows, 2, progress, [&](int begin, int end) {
        for (int y = begin * side; y < std::min(end * side, values.rows); ++y)
            finder.forEachSpeck(y, {0, values.cols},
                                [&](int x, const Speck&, bool) { isSuspect(y / side, x / side) = 1; });
    });
    int count = 0;
    for (int y = 0; y < values.rows; ++y) {
        progress.check();
        const auto remove = [&](int x, const Speck& speck, bool isDistinct) {
            std::vector<float> around(speck.around.size());
            std::ranges::transform(speck.around, around.begin(), [&](cv::Point at) { return values(at); });
            const float median = quantile(around, 0.5);
            for (const cv::Point at : speck.pixels)
                values(at) = median;
            count += isDistinct ? 1 : 0;
            isSuspect(cv::Rect(x / side - 1, y / side, 3, 2) & cv::Rect({}, isSuspect.size())) = 1;
        };
        for (int tile = 0; tile < isSuspect.cols; ++tile) {
            if (isSuspect(y / side, tile) != 0)
                finder.forEachSpeck(y, {tile * side, std::min((tile + 1) * side, values.cols)}, remove);
        }
    }
    return count;
}

} // namespace gyxel::detection
