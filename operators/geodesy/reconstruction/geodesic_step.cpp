#include "operators/geodesy/reconstruction/geodesic_step.h"

#include "operators/common/blocks.h"
#include "operators/common/levels.h"
#include "operators/common/padded_grid.h"
#include "operators/geodesy/flood/overlapping_bands.h"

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
    // Unlike the result, this array is known to overlap no input.
    T next[stepBlock];
    std::copy_n(marker, stepBlock, next);
    for (const int offset : neighbours) {
        const T* near = marker + offset;
        const T* nearMask = mask + offset;
        if (erodes) {
            for (int i = 0; i < stepBlock; ++i) {
                const T offered = near[i] < nearMask[i] ? near[i] : std::numeric_limits<T>::max();
                next[i] = offered < next[i] ? offered : next[i];
            }
        } else {
            for (int i = 0; i < stepBlock; ++i) {
                const T offered = near[i] < mask[i] ? near[i] : mask[i];
                next[i] = next[i] < offered ? offered : next[i];
            }
        }
    }
    return std::to_array(next);
}

template <class T>
void takeSteps(const PaddedGrid& grid, T* marker, const T* mask, bool erodes, int size, Adjacency adjacency,
               Progress& progress) {
    combineInBlocks(marker, mask, marker, grid.count(), [](T a, T b) { return std::min(a, b); });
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
            if (step + 1 == size)
                continue;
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
    const cv::Mat markerLevels = toLevels(marker);
    const cv::Mat maskLevels = toLevels(mask);
    const cv::Mat stepped = filterInBands(markerLevels, adjacency, size, progress, [&](cv::Range rows, Progress& part) {
        const PaddedGrid grid({mask.cols, rows.size()}, adjacency);
        const cv::Mat limit = grid.wrap(maskLevels.rowRange(rows), lowestLevel(mask), order);
        cv::Mat moving = grid.wrap(markerLevels.rowRange(rows), lowestLevel(mask), order);
        visitLevels(moving, [&]<class T>(T) {
            takeSteps(grid, moving.ptr<T>(), limit.ptr<T>(), step == GeodesicStep::ErosionInside, size, adjacency,
                      part);
        });
        return grid.unwrap(moving, order);
    });
    return fromLevels(stepped, mask);
}

} // namespace gyxel::geodesy
