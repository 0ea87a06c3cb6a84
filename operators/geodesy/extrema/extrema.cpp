#include "operators/geodesy/extrema/extrema.h"

#include "operators/common/levels.h"
#include "operators/common/padded_grid.h"
#include "operators/common/progress_counter.h"
#include "operators/geodesy/reconstruction/reconstruction.h"

#include <opencv2/core.hpp>

#include "operators/common/disjoint_sets.h"
#include "operators/common/lines.h"
#include "operators/geodesy/flood/ranks.h"
#include <cmath>
#include <deque>

namespace gyxel::geodesy {
namespace {

/// Marks the pixels of a forest that the sweep from the top has not reached.
constexpr int notSwept = -1;

/// For each pixel of a maximum, the level of the highest pass to a higher pixel, or the image's lowest level if there
/// is none. Every other pixel keeps its own level.
cv::Mat passLevels(const cv::Mat& levels, Peak peak, Connectivity connectivity, Progress& progress) {
    const PaddedGrid grid(levels.size());
    cv::Mat relief = grid.wrap(levels, 0, orderOf(peak));
    const Ranks ranks(relief);
    const std::vector<int> sweep = ranks.descending(grid);
    // A component's root is one of its highest pixels. On losing that role it gains a fate: the pass at which its
    // component met a higher one, or else the complement of the root of equal height whose fate it shares.
    cv::Mat forest = grid.filled(CV_32S, notSwept);
    cv::Mat fateArray = grid.filled(CV_32S, sweep.back());
    int* parents = forest.ptr<int>();
    int* fates = fateArray.ptr<int>();
    ProgressCounter counter(progress, static_cast<double>(sweep.size()));
    grid.forEachAhead(sweep, forest, relief, [&](int p) {
        counter.step();
        parents[p] = p;
        int own = p;
        for (const int offset : grid.neighbours(connectivity)) {
            if (parents[p + offset] == notSwept)
                continue;
            int other = findRoot(p + offset, [parents](int q) -> int& { return parents[q]; });
            if (other == own)
                continue;
            // The root that the sweep met first stays.
            if (ranks[other] > ranks[own] || (ranks[other] == ranks[own] && other < own))
                std::swap(own, other);
            parents[other] = own;
            fates[other] = ranks[other] == ranks[own] ? ~own : p;
        }
    });
    forest.release();
    // A pass comes no earlier in the sweep than its peak, so it still holds its level; an equal root comes earlier.
    for (const int p : sweep)
        copySample(relief, p, relief, fates[p] < 0 ? ~fates[p] : fates[p]);
    return grid.unwrap(relief, orderOf(peak));
}

cv::Mat floatExtremaOfDynamic(const cv::Mat& pixels, Peak peak, double h, Connectivity connectivity,
                              Progress& progress) {
    const cv::Mat passes = passLevels(toLevels(pixels), peak, connectivity, progress);
    return transformPixels<float, std::int32_t>(pixels, passes, [h](double top, std::int32_t level) -> std::uint8_t {
        const double pass = floatOf(level);
        const double rounding = (std::abs(top) + std::abs(pass)) * std::numeric_limits<float>::epsilon() / 2;
        return top != pass && std::abs(top - pass) + rounding >= h ? 255 : 0;
    });
}

/// A maximum has a dynamic of at least h where the reconstruction of f − h under f leaves it at f − h.
template <class T>
cv::Mat integerExtremaOfDynamic(const cv::Mat& pixels, Peak peak, std::int64_t h, Connectivity connectivity,
                                Progress& progress) {
    double low = 0;
    double high = 0;
    cv::minMaxLoc(pixels, &low, &high);
    const auto least = static_cast<std::int64_t>(low);
    const auto most = static_cast<std::int64_t>(high);
    const std::int64_t shift = peak == Peak::Maximum ? -h : h;
    cv::Mat marker =
        transformPixels<T>(pixels, [=](T value) { return static_cast<T>(std::clamp(value + shift, least, most)); });
    marker = reconstruct(marker, pixels, peak == Peak::Maximum ? By::Dilation : By::Erosion, connectivity, progress);
    return transformPixels<T, T>(
        pixels, marker, [=](T value, T rebuilt) -> std::uint8_t { return rebuilt == value + shift ? 255 : 0; });
}

} // namespace

cv::Mat regionalExtrema(const cv::Mat& pixels, Peak peak, Connectivity connectivity, Progress& progress) {
    const PaddedGrid grid(pixels.size());
    const Ranks ranks(grid.wrap(toLevels(pixels), lowestLevel(pixels), orderOf(peak)));
    const std::span<const int> neighbours = grid.neighbours(connectivity);
    cv::Mat standing = grid.filled(CV_8U, 0);
    grid.inside(standing) = cv::Scalar(255);
    std::uint8_t* stands = standing.data;
    std::deque<int> fallen;
    ProgressCounter counter(progress, grid.size().area());
    grid.forEachPixel([&](int p) {
        counter.step();
        const std::uint32_t rank = ranks[p];
        if (!stands[p] || std::ranges::none_of(neighbours, [&](int offset) { return ranks[p + offset] > rank; }))
            return;
        stands[p] = 0;
        for (fallen.push_back(p); !fallen.empty(); fallen.pop_front()) {
            for (const int offset : neighbours) {
                const int q = fallen.front() + offset;
                if (ranks[q] == rank && stands[q]) {
                    stands[q] = 0;
                    fallen.push_back(q);
                }
            }
        }
    });
    return grid.unwrap(standing);
}

cv::Mat dynamics(const cv::Mat& pixels, Peak peak, Connectivity connectivity, Progress& progress) {
    const cv::Mat passes = fromLevels(passLevels(toLevels(pixels), peak, connectivity, progress), pixels);
    return peak == Peak::Maximum ? excess(pixels, passes) : excess(passes, pixels);
}

cv::Mat extremaOfDynamic(const cv::Mat& pixels, Peak peak, double h, Connectivity connectivity, Progress& progress) {
    if (h <= 0)
        return regionalExtrema(pixels, peak, connectivity, progress);
    if (pixels.depth() == CV_32F)
        return floatExtremaOfDynamic(pixels, peak, h, connectivity, progress);
    constexpr double beyondAnyRange = 0x1p33;
    const auto whole = static_cast<std::int64_t>(std::min(std::ceil(h), beyondAnyRange));
    return visitLevels(
        pixels, [&]<class T>(T) { return integerExtremaOfDynamic<T>(pixels, peak, whole, connectivity, progress); });
}

cv::Mat imposeExtrema(const cv::Mat& pixels, const cv::Mat& markers, Peak peak, Connectivity connectivity,
                      Progress& progress) {
    cv::Mat relief = toLevels(pixels).clone();
    double low = 0;
    double high = 0;
    cv::minMaxLoc(relief, &low, &high);
    const bool upwards = peak == Peak::Maximum;
    const int up = upwards ? 1 : -1;
    const double extreme = upwards ? high : low;

    double summit = upwards ? highestLevel(relief) : lowestLevel(relief);
    if (pixels.depth() == CV_32F) {
        const float value = floatOf(static_cast<std::int32_t>(extreme));
        const double further = levelOf(value + static_cast<float>(up));
        summit = further == extreme && std::isfinite(value) ? extreme + up : further;
    } else if (pixels.depth() == CV_32S && extreme != summit) {
        summit = extreme + up;
    }
    if (extreme == summit) {
        visitLevels(relief, [&]<class T>(T) {
            std::replace(relief.ptr<T>(), relief.ptr<T>() + relief.total(), static_cast<T>(summit),
                         static_cast<T>(summit - up));
        });
    }
    relief.setTo(summit, markers);
    cv::Mat seeds = newPixels(relief.size(), relief.type());
    seeds = cv::Scalar(upwards ? low : high);
    seeds.setTo(summit, markers);
    return fromLevels(reconstruct(seeds, relief, upwards ? By::Dilation : By::Erosion, connectivity, progress), pixels);
}

} // namespace gyxel::geodesy
