#include "operators/detection/objects/specks.h"

#include "operators/detection/sample/quantile.h"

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

} // namespace

int removeSpecks(cv::Mat1f& values, const cv::Mat1b& sample, const BackgroundModel& background, int smallest,
                 Progress& progress) {
    // Larger objects keep their size under smoothing, and are dropped by their area later.
    const auto limit = static_cast<std::size_t>(std::clamp(smallest, 0, 15));
    constexpr int reach = 4;
    double highest = 0;
    cv::minMaxLoc(values, nullptr, &highest, nullptr, nullptr, sample);
    int count = 0;
    for (int y = 0; y < values.rows && limit > 1; ++y) {
        progress.check();
        const float* levels = background.level[y / blockSide];
        const float* noises = background.pixelNoise[y / blockSide];
        const float* row = values[y];
        for (int x = 0; x < values.cols; ++x) {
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
            const auto speckAbove = [&](float share) {
                const float level = levels[x / blockSide] + share * peak;
                const auto isLow = [&](cv::Point at) {
                    return !at.inside({{}, values.size()}) || sample(at) == 0 || values(at) <= level;
                };
                const bool isNarrow =
                    isLow({x - reach, y}) + isLow({x + reach, y}) + isLow({x, y - reach}) + isLow({x, y + reach}) >= 3;
                Speck found = isNarrow ? growSpeck(values, sample, {x, y}, level, limit) : Speck{};
                return found.pixels.size() < limit ? found : Speck{};
            };
            Speck speck = speckAbove(speckEdge);
            // On or beside an object, a clipped speck still has a flat top.
            if (speck.around.empty() && x + 1 < values.cols && y + 1 < values.rows && row[x + 1] == row[x] &&
                values(y + 1, x) == row[x] && row[x] == highest)
                speck = speckAbove(0.99F);
            if (speck.around.empty())
                continue;
            std::vector<float> around(speck.around.size());
            std::ranges::transform(speck.around, around.begin(), [&](cv::Point at) { return values(at); });
            const float median = quantile(around, 0.5);
            for (const cv::Point at : speck.pixels)
                values(at) = median;
            count += speck.pixels.size() >= 4 && peak > 14 * noises[x / blockSide] ? 1 : 0;
        }
    }
    return count;
}

} // namespace gyxel::detection
