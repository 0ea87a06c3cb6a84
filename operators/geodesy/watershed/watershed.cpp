#include "operators/geodesy/watershed/watershed.h"

#include "operators/common/levels.h"
#include "operators/common/padded_grid.h"
#include "operators/common/progress_counter.h"
#include "operators/geodesy/flood/level_queue.h"

#include <opencv2/core.hpp>

#include "operators/geodesy/flood/ranks.h"
#include <bit>
#include <numeric>

namespace gyxel::geodesy {
namespace {

// A pixel's cell holds its label, or else one of the lowest values of int32.

/// A pixel that the flood may not enter.
constexpr std::int32_t blocked = std::numeric_limits<std::int32_t>::min();
/// A pixel that is not flooded yet holds this plus its rank, if that has at most 16 bits. The flood waits mostly for
/// memory, and so finds all that it needs in one place.
constexpr std::int32_t unflooded = blocked + 1;
constexpr std::uint32_t storedRanks = 0x10000;

constexpr std::uint32_t storedRankOf(std::int32_t cell) {
    return static_cast<std::uint32_t>(cell) - static_cast<std::uint32_t>(unflooded);
}

constexpr bool isUnflooded(std::int32_t cell) {
    return storedRankOf(cell) < storedRanks;
}

constexpr bool isLabel(std::int32_t cell) {
    return cell != blocked && !isUnflooded(cell);
}

/// Brings together the pixels of each stretch of indices that fits in the cache, and keeps their order within it.
void groupByPlace(std::vector<int>& pixels, int indexCount) {
    constexpr int stretch = 1 << 16;
    const std::size_t stretches = indexCount / stretch + 1;
    if (pixels.size() < 4 * stretches)
        return;
    std::vector<int> places(stretches + 1);
    for (const int p : pixels)
        ++places[p / stretch + 1];
    std::partial_sum(places.begin(), places.end(), places.begin());
    std::vector<int> grouped(pixels.size());
    for (const int p : pixels)
        grouped[places[p / stretch]++] = p;
    pixels.swap(grouped);
}

class BasinFlood {
public:
    /// `labels` hold 0 outside the markers.
    BasinFlood(const PaddedGrid& grid, const cv::Mat& relief, cv::Mat& labels, Adjacency adjacency, Progress& progress)
        : grid_(grid), ranks_(grid.wrap(toLevels(relief), 0)), ranksInCells_(relief.elemSize() <= 2),
          cellArray_(labels), cells_(labels.ptr<std::int32_t>()), adjacency_(adjacency),
          counter_(progress, grid.size().area()) {}

    /// Leaves 0 wherever the flood does not reach.
    void run() {
        const auto touchesUnflooded = [&](int p) {
            return std::ranges::any_of(grid_.neighbours(adjacency_),
                                       [&](int to) { return cells_[p + to] == 0 || isUnflooded(cells_[p + to]); });
        };
        grid_.forEachPixel([&](int p) {
            if (cells_[p] == 0)
                cells_[p] = unflooded + static_cast<std::int32_t>(ranksInCells_ ? ranks_[p] : 0);
            else if (cells_[p] != blocked && touchesUnflooded(p))
                boundary_.push(ranks_[p], p);
        });
        while (boundary_.pop(waves_[0])) {
            groupByPlace(waves_[0], grid_.count());
            if (adjacency_.isVolume())
                floodLevelOfVolume();
            else
                floodLevel();
        }
        std::transform(cells_, cells_ + grid_.count(), cells_,
                       [](std::int32_t cell) { return isLabel(cell) ? cell : 0; });
    }

private:
    static constexpr unsigned sideTime = 5;
    static constexpr unsigned cornerTime = 7;

    /// Spreads the first wave over all that lies no higher, and labels the boundary around it.
    void floodLevel() {
        const cv::Mat rankArray = ranksInCells_ ? cv::Mat() : ranks_.levels();
        for (unsigned time = sideTime, lastWave = 0; time - lastWave <= cornerTime; ++time) {
            std::vector<int>& reached = waves_[time % waves_.size()];
            // Only the pixels that still have an unflooded diagonal neighbour stay in their wave.
            std::vector<int>& wave = waves_[(time - sideTime) % waves_.size()];
            std::size_t staying = 0;
            grid_.forEachAhead(wave, cellArray_, rankArray, [&](int p) {
                counter_.step();
                spread(p, unfloodedAmong(p, sides()), sides(), reached);
                wave[staying] = p;
                staying += unfloodedAmong(p, corners()) != 0 ? 1 : 0;
            });
            wave.resize(staying);
            std::vector<int>& oldest = waves_[(time - cornerTime) % waves_.size()];
            grid_.forEachAhead(oldest, cellArray_, rankArray,
                               [&](int p) { spread(p, openCorners(p), corners(), reached); });
            oldest.clear();
            if (!reached.empty())
                lastWave = time;
        }
    }

    /// The same in a volume, where a step through a face, an edge or a corner takes a time of 3, 4 or 5.
    void floodLevelOfVolume() {
        const cv::Mat rankArray = ranksInCells_ ? cv::Mat() : ranks_.levels();
        const std::span<const int> all = grid_.neighbours(adjacency_);
        constexpr unsigned faceTime = 3;
        constexpr std::array<std::size_t, 4> firstMove{0, 6, 18, 26};
        const auto kinds = static_cast<unsigned>(adjacency_.longestStep());
        for (unsigned time = faceTime, lastWave = 0; time - lastWave < faceTime + kinds; ++time) {
            std::vector<int>& reached = waves_[time % waves_.size()];
            for (unsigned kind = 0; kind < kinds; ++kind) {
                std::vector<int>& wave = waves_[(time - faceTime - kind) % waves_.size()];
                const std::span<const int> moves = all.subspan(firstMove[kind]);
                const std::size_t due = firstMove[kind + 1] - firstMove[kind];
                // Only the voxels that still have an unflooded neighbour farther away stay in their wave.
                std::size_t staying = 0;
                grid_.forEachAhead(wave, cellArray_, rankArray, [&](int p) {
                    if (kind == 0)
                        counter_.step();
                    unsigned open = 0;
                    for (std::size_t move = moves.size(); move-- > 0;)
                        open = 2 * open + static_cast<unsigned>(isUnflooded(cells_[p + moves[move]]));
                    spread(p, open & ((1U << due) - 1), moves, reached);
                    wave[staying] = p;
                    staying += open >> due != 0 ? 1 : 0;
                });
                wave.resize(staying);
            }
            if (!reached.empty())
                lastWave = time;
        }
    }

    using Moves = std::span<const int, 4>;

    /// Up, left, right, down.
    Moves sides() const { return grid_.neighbours(Connectivity::Eight).first<4>(); }
    /// Up and left, up and right, down and left, down and right.
    Moves corners() const { return grid_.neighbours(Connectivity::Eight).last<4>(); }

    /// A bit for each of `moves` that leads to an unflooded pixel. A branch for each would be mispredicted too often.
    unsigned unfloodedAmong(int p, Moves moves) const {
        const auto bit = [&](int move) { return static_cast<unsigned>(isUnflooded(cells_[p + moves[move]])) << move; };
        return bit(0) | bit(1) | bit(2) | bit(3);
    }

    /// Under 4-connectivity, water turns a corner only past a pixel that it has flooded.
    unsigned openCorners(int p) const {
        const unsigned open = unfloodedAmong(p, corners());
        if (adjacency_.inPlane() == Connectivity::Eight || open == 0)
            return open;
        constexpr std::array<unsigned, 4> cornersBeside{0b0011, 0b0101, 0b1010, 0b1100};
        unsigned passable = 0;
        for (std::size_t side = 0; side < cornersBeside.size(); ++side) {
            const int q = p + sides()[side];
            if ((open & cornersBeside[side]) != 0 && cells_[q] == cells_[p] && ranks_[q] <= boundary_.level())
                passable |= cornersBeside[side];
        }
        return open & passable;
    }

    /// Hands the label of `p` on, along the `chosen` ones of `moves`.
    void spread(int p, unsigned chosen, std::span<const int> moves, std::vector<int>& reached) {
        for (; chosen != 0; chosen &= chosen - 1) {
            const int q = p + moves[std::countr_zero(chosen)];
            const std::uint32_t rank = ranksInCells_ ? storedRankOf(cells_[q]) : ranks_[q];
            cells_[q] = cells_[p];
            if (rank <= boundary_.level())
                reached.push_back(q);
            else
                boundary_.push(rank, q);
        }
    }

    const PaddedGrid& grid_;
    Ranks ranks_;
    bool ranksInCells_;
    cv::Mat cellArray_;
    std::int32_t* cells_;
    Adjacency adjacency_;
    ProgressCounter counter_;
    LevelQueue<std::uint32_t> boundary_;
    /// The pixels flooded at each of the latest times.
    std::array<std::vector<int>, cornerTime + 1> waves_;
};

} // namespace

cv::Mat watershed(const cv::Mat& relief, const cv::Mat& markers, const cv::Mat& mask, Adjacency adjacency,
                  Progress& progress) {
    CV_Assert(markers.type() == CV_32S);
    const PaddedGrid grid(relief.size(), adjacency);
    cv::Mat array = grid.wrap(markers, blocked);
    for (int y = 0; y < mask.rows; ++y) {
        std::int32_t* row = array.ptr<std::int32_t>() + grid.rowStart(y);
        std::transform(row, row + mask.cols, mask.ptr(y), row,
                       [](std::int32_t label, std::uint8_t open) { return open ? label : blocked; });
    }
    BasinFlood(grid, relief, array, adjacency, progress).run();
    return grid.unwrapInPlace(array);
}

cv::Mat withWatershedLines(const cv::Mat& basins, const cv::Mat& relief, const cv::Mat& markers, Adjacency adjacency) {
    const PaddedGrid grid(basins.size(), adjacency);
    const Ranks ranks(grid.wrap(toLevels(relief), 0));
    const cv::Mat marked = grid.wrap(nonZero(markers), 0);
    cv::Mat array = grid.wrap(basins, 0);
    auto* labels = array.ptr<std::int32_t>();
    grid.forEachPixel([&](int p) {
        const auto yieldsTo = [&](int offset) {
            const int q = p + offset;
            return labels[q] != labels[p] && labels[q] != 0 &&
                   (marked.data[q] || std::pair(ranks[p], p) > std::pair(ranks[q], q));
        };
        if (!marked.data[p] && std::ranges::any_of(grid.neighbours(adjacency), yieldsTo))
            labels[p] = 0;
    });
    return grid.unwrapInPlace(array);
}

} // namespace gyxel::geodesy
