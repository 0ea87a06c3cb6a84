#include "operators/geodesy/extrema/extrema.h"

#include "operators/common/disjoint_sets.h"
#include "operators/common/levels.h"
#include "operators/common/lines.h"
#include "operators/common/padded_grid.h"
#include "operators/common/progress_counter.h"
#include "operators/common/runs.h"
#include "operators/geodesy/flood/ranks.h"
#include "operators/geodesy/reconstruction/reconstruction.h"

#include <opencv2/core.hpp>

#include <cmath>
#include <deque>

namespace gyxel::geodesy {
namespace {

/// Marks the pixels of a forest that the sweep from the top has not reached.
constexpr int notSwept = -1;

/// For each pixel of a maximum, the level of the highest saddle on a path to a higher pixel, or the image's lowest
/// level if there is none. Every other pixel keeps its own level.
cv::Mat saddleLevels(const cv::Mat& levels, Peak peak, Adjacency adjacency, Progress& progress) {
    const PaddedGrid grid(levels.size(), adjacency);
    cv::Mat relief = grid.wrap(levels, 0, orderOf(peak));
    const Ranks ranks(relief);
    const std::vector<int> sweep = ranks.descending(grid);
    // A component's root is one of its highest pixels. When its component is merged, `merges` records the saddle at
    // which it met a higher one, or else the complement of the root of equal height that it joined.
    cv::Mat forest = grid.filled(CV_32S, notSwept);
    cv::Mat mergeArray = grid.filled(CV_32S, sweep.back());
    int* parents = forest.ptr<int>();
    int* merges = mergeArray.ptr<int>();
    ProgressCounter counter(progress, static_cast<double>(sweep.size()));
    grid.forEachAhead(sweep, forest, relief, [&](int p) {
        counter.step();
        parents[p] = p;
        int own = p;
        for (const int offset : grid.neighbours(adjacency)) {
            if (parents[p + offset] == notSwept)
                continue;
            int other = findRoot(p + offset, [parents](int q) -> int& { return parents[q]; });
            if (other == own)
                continue;
            // The root that the sweep met first stays.
            if (ranks[other] > ranks[own] || (ranks[other] == ranks[own] && other < own))
                std::swap(own, other);
            parents[other] = own;
            merges[other] = ranks[other] == ranks[own] ? ~own : p;
        }
    });
    forest.release();
    // A saddle comes no earlier in the sweep than its peak, so it still holds its level; an equal root comes earlier.
    for (const int p : sweep)
        copySample(relief, p, relief, merges[p] < 0 ? ~merges[p] : merges[p]);
    return grid.unwrap(relief, orderOf(peak));
}

cv::Mat floatExtremaOfDynamic(const cv::Mat& pixels, Peak peak, double h, Adjacency adjacency, Progress& progress) {
    const cv::Mat saddles = saddleLevels(toLevels(pixels), peak, adjacency, progress);
    return transformPixels<float, std::int32_t>(pixels, saddles, [h](double top, std::int32_t level) -> std::uint8_t {
        const double saddle = floatOf(level);
        const double rounding = (std::abs(top) + std::abs(saddle)) * std::numeric_limits<float>::epsilon() / 2;
        return top != saddle && std::abs(top - saddle) + rounding >= h ? 255 : 0;
    });
}

/// A maximum has a dynamic of at least h where the reconstruction of f − h under f leaves it at f − h.
template <class T>
cv::Mat integerExtremaOfDynamic(const cv::Mat& pixels, Peak peak, std::int64_t h, Adjacency adjacency,
                                Progress& progress) {
    double low = 0;
    double high = 0;
    cv::minMaxLoc(pixels, &low, &high);
    const auto least = static_cast<std::int64_t>(low);
    const auto most = static_cast<std::int64_t>(high);
    const std::int64_t shift = peak == Peak::Maximum ? -h : h;
    cv::Mat marker =
        transformPixels<T>(pixels, [=](T value) { return static_cast<T>(std::clamp(value + shift, least, most)); });
    marker = reconstruct(marker, pixels, peak == Peak::Maximum ? By::Dilation : By::Erosion, adjacency, progress);
    return transformPixels<T, T>(
        pixels, marker, [=](T value, T rebuilt) -> std::uint8_t { return rebuilt == value + shift ? 255 : 0; });
}

/// An array of 255 for each such pixel of `inside`, and 0 elsewhere.
cv::Mat withNoHigherNeighbour(const PaddedGrid& grid, const cv::Mat& levels, std::span<const int> neighbours,
                              const cv::Mat& inside, Progress& progress) {
    cv::Mat found = grid.filled(CV_8U, 0);
    const int first = grid.rowStart(0);
    const int count = grid.rowStart(grid.size().height - 1) + grid.size().width - first;
    constexpr int stretch = 1 << 13;
    forEachBand(count, 8 * stretch, progress, [&](int begin, int end) {
        cv::Mat highest;
        for (int start = first + begin; start < first + end; start += stretch) {
            const auto part = [&](const cv::Mat& array, int offset) {
                return cv::Mat(1, std::min(stretch, first + end - start), array.type(),
                               array.data + (start + offset) * array.elemSize());
            };
            part(levels, 0).copyTo(highest);
            for (const int offset : neighbours)
                cv::max(highest, part(levels, offset), highest);
            cv::compare(part(levels, 0), highest, part(found, 0), cv::CMP_EQ);
            cv::bitwise_and(part(found, 0), part(inside, 0), part(found, 0));
        }
    });
    return found;
}

} // namespace

cv::Mat regionalExtrema(const cv::Mat& pixels, Peak peak, Adjacency adjacency, Progress& progress) {
    const PaddedGrid grid(pixels.size(), adjacency);
    const Ranks ranks(grid.wrap(toLevels(pixels), lowestLevel(pixels), orderOf(peak)));
    const std::span<const int> neighbours = grid.neighbours(adjacency);
    const cv::Mat inside = grid.insideMask();
    cv::Mat candidates = withNoHigherNeighbour(grid, ranks.levels(), neighbours, inside, progress);
    std::uint8_t* isCandidate = candidates.data;
    // Candidates that touch are equal. They are no maximum if they touch an equal pixel that has a higher neighbour.
    const auto touchesSlope = [&](int p) {
        int slopes = 0;
        for (const int offset : neighbours)
            slopes +=
                static_cast<int>(ranks[p + offset] == ranks[p]) & (inside.data[p + offset] ^ isCandidate[p + offset]);
        return slopes > 0;
    };
    std::deque<int> rejected;
    ProgressCounter counter(progress, grid.size().area());
    const auto next = [&](int from) { return endOfRun(isCandidate, from, grid.count(), std::uint8_t{0}); };
    for (int p = next(0); p < grid.count(); p = next(p + 1)) {
        counter.step();
        if (!touchesSlope(p))
            continue;
        isCandidate[p] = 0;
        for (rejected.push_back(p); !rejected.empty(); rejected.pop_front()) {
            for (const int offset : neighbours) {
                if (const int q = rejected.front() + offset; std::exchange(isCandidate[q], 0) != 0)
                    rejected.push_back(q);
            }
        }
    }
    return grid.unwrap(candidates);
}

cv::Mat dynamics(const cv::Mat& pixels, Peak peak, Adjacency adjacency, Progress& progress) {
    const cv::Mat saddles = fromLevels(saddleLevels(toLevels(pixels), peak, adjacency, progress), pixels);
    return peak == Peak::Maximum ? excess(pixels, saddles) : excess(saddles, pixels);
}

cv::Mat extremaOfDynamic(const cv::Mat& pixels, Peak peak, double h, Adjacency adjacency, Progress& progress) {
    if (h <= 0)
        return regionalExtrema(pixels, peak, adjacency, progress);
    if (pixels.depth() == CV_32F)
        return floatExtremaOfDynamic(pixels, peak, h, adjacency, progress);
    constexpr double beyondAnyRange = 0x1p33;
    const auto whole = static_cast<std::int64_t>(std::min(std::ceil(h), beyondAnyRange));
    return visitLevels(
        pixels, [&]<class T>(T) { return integerExtremaOfDynamic<T>(pixels, peak, whole, adjacency, progress); });
}

cv::Mat imposeExtrema(const cv::Mat& pixels, const cv::Mat& markers, Peak peak, Adjacency adjacency,
                      Progress& progress) {
    cv::Mat relief = toLevels(pixels).clone();
    double low = 0;
    double high = 0;
    cv::minMaxLoc(relief, &low, &high);
    const bool upwards = peak == Peak::Maximum;
    const int up = upwards ? 1 : -1;
    const double extreme = upwards ? high : low;

    double markerLevel = upwards ? highestLevel(relief) : lowestLevel(relief);
    if (pixels.depth() == CV_32F) {
        const float value = floatOf(static_cast<std::int32_t>(extreme));
        const double further = levelOf(value + static_cast<float>(up));
        markerLevel = further == extreme && std::isfinite(value) ? extreme + up : further;
    } else if (pixels.depth() == CV_32S && extreme != markerLevel) {
        markerLevel = extreme + up;
    }
    if (extreme == markerLevel) {
        visitLevels(relief, [&]<class T>(T) {
            std::replace(relief.ptr<T>(), relief.ptr<T>() + relief.total(), static_cast<T>(markerLevel),
                         static_cast<T>(markerLevel - up));
        });
    }
    relief.setTo(markerLevel, markers);
    cv::Mat seeds = newPixels(relief.size(), relief.type());
    seeds = cv::Scalar(upwards ? low : high);
    seeds.setTo(markerLevel, markers);
    return fromLevels(reconstruct(seeds, relief, upwards ? By::Dilation : By::Erosion, adjacency, progress), pixels);
}

} // namespace gyxel::geodesy
