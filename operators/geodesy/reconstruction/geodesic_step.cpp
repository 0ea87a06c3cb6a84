#include "operators/geodesy/reconstruction/geodesic_step.h"

#include "operators/common/levels.h"
#include "operators/common/padded_grid.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace gyxel::geodesy {
namespace {

/// Steps are taken on runs of so many indices. A count that the compiler knows becomes vector instructions.
constexpr int stepBlock = 32;
static_assert(stepBlock <= PaddedGrid::slack);

template <class T>
std::array<T, stepBlock> steppedBlock(const T* marker, const T* mask, std::span<const int> neighbours, bool erodes) {
    std::array<T, stepBlock> next{};
    std::copy_n(marker, stepBlock, next.begin());
    for (const int offset : neighbours) {
        const T* near = marker + offset;
        const T* nearMask = mask + offset;
        if (erodes) {
            for (int i = 0; i < stepBlock; ++i)
                next[i] = std::min(next[i], near[i] < nearMask[i] ? near[i] : std::numeric_limits<T>::max());
        } else {
            for (int i = 0; i < stepBlock; ++i)
                next[i] = std::max(next[i], std::min(near[i], mask[i]));
        }
    }
    return next;
}

template <class T>
void takeSteps(const PaddedGrid& grid, T* marker, const T* mask, bool erodes, int size, Adjacency adjacency,
               Progress& progress) {
    grid.forEachPixel([&](int p) { marker[p] = std::min(marker[p], mask[p]); });
    const int first = grid.index(0, 0);
    const int last = grid.rowStart(grid.size().height - 1) + grid.size().width - 1 - first;
    std::set<int> nearRows;
    for (const int slice : {-grid.sliceStride(), 0, grid.sliceStride()})
        nearRows.insert({slice - grid.stride(), slice, slice + grid.stride()});
    std::vector<int> active(last / stepBlock + 1);
    std::iota(active.begin(), active.end(), 0);
    std::vector<int> activeUntil(active.size());
    std::vector<std::pair<int, std::array<T, stepBlock>>> changes;
    changes.reserve(active.size());

    for (int step = 0; step < size && !active.empty(); ++step) {
        progress.check();
        changes.clear();
        for (const int block : active) {
            const int p = first + block * stepBlock;
            const auto next = steppedBlock(marker + p, mask + p, grid.neighbours(adjacency), erodes);
            if (!std::equal(next.begin(), next.end(), marker + p))
                changes.emplace_back(block * stepBlock, next);
        }
        active.clear();
        for (const auto& [start, next] : changes) {
            std::ranges::copy(next, marker + first + start);
            for (const int offset : nearRows) {
                const int row = start + offset;
                const int end = std::clamp(row + stepBlock, 0, last) / stepBlock;
                for (int block = std::max(row - 1, 0) / stepBlock; block <= end; ++block) {
                    if (std::exchange(activeUntil[block], step + 1) <= step)
                        active.push_back(block);
                }
            }
        }
    }
}

} // namespace

cv::Mat geodesicSteps(const cv::Mat& marker, const cv::Mat& mask, GeodesicStep step, int size, Adjacency adjacency,
                      Progress& progress) {
    CV_Assert(marker.type() == mask.type());
    const Order order = step == GeodesicStep::ErosionOutside ? Order::Inverted : Order::Upright;
    const PaddedGrid grid(mask.size(), adjacency);
    cv::Mat limit = grid.wrap(toLevels(mask), lowestLevel(mask), order);
    cv::Mat moving = grid.wrap(toLevels(marker), lowestLevel(mask), order);
    visitLevels(moving, [&]<class T>(T) {
        takeSteps(grid, moving.ptr<T>(), limit.ptr<T>(), step == GeodesicStep::ErosionInside, size, adjacency,
                  progress);
    });
    limit.release();
    return fromLevels(grid.unwrap(moving, order), mask);
}

} // namespace gyxel::geodesy
