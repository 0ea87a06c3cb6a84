#include "operators/skeleton/volume_lines/thinning.h"

#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "operators/skeleton/volume_lines/thinning_order.h"
#include "operators/skeleton/volume_lines/voxel_roles.h"

#include <opencv2/core.hpp>

#include <atomic>
#include <utility>

namespace gyxel::skeleton {
namespace {

/// The time is counted in ticks. In so many of them the radius grows by the shortest side of a voxel.
constexpr double ticksPerSide = 8;
/// No voxel waits as long as this.
constexpr int tickRing = 64;
/// Threads work on slabs of so many slices. A visit reads less than half as far, so every other slab is independent.
constexpr int slabDepth = 16;

/// How ridges burn. One whose radius falls faster than the fire runs, as into a corner, leaves no branch. Tips burn
/// faster than rims, so that a ragged rim leaves none either.
struct Fire {
    /// For the step to each cell: its length in shortest sides, and the ticks that it takes on a rim and on a tip.
    std::array<double, 27> steps{};
    std::array<int, 27> onRim{};
    std::array<int, 27> onTip{};
    /// The shortest free curve whose end stays.
    double shortestCurve;

    Fire(const VoxelMetric& metric, double side, VoxelConnectivity connectivity)
        : shortestCurve(connectivity == VoxelConnectivity::Six ? 5 : 4.5) {
        for (int cell = 0; cell < 27; ++cell) {
            steps[cell] = std::max(metric.straightLength(stepToCell(cell)) / side, 1.0);
            const auto ticks = [&](double perSide) { return cvRound(std::min(steps[cell] * perSide, tickRing - 1.0)); };
            onRim[cell] = ticks(4);
            onTip[cell] = ticks(connectivity == VoxelConnectivity::Six ? 2 : 3);
        }
    }
};

class Thinner {
public:
    Thinner(BitVolume& object, std::vector<SliceSchedule> slices, const Fire& fire, VoxelConnectivity connectivity)
        : object_(object), blocked_(object.extent()), slices_(std::move(slices)), fire_(fire),
          connectivity_(connectivity), slabs_((slices_.size() + slabDepth - 1) / slabDepth) {}

    void run(double voxelCount, Progress& progress) {
        std::size_t end = 0;
        for (const SliceSchedule& slice : slices_)
            end = std::max(end, slice.end());
        double done = 0;
        for (tick_ = 1; tick_ < end; ++tick_) {
            progress.report(done / std::max(voxelCount, 1.0));
            std::size_t due = 0;
            for (const SliceSchedule& slice : slices_)
                due += slice.at(tick_).size();
            done += static_cast<double>(due);
            for (const Slab& slab : slabs_)
                due += slab[1][tick_ % tickRing].size();
            if (runTick(due > 20000 ? threadCount() : 1, progress))
                end = std::max(end, tick_ + tickRing);
        }
    }

private:
    struct Waiting {
        VoxelIndex at;
        VoxelRole role;
    };
    /// The voxels of a slab that wait: by whether the slab before, itself or the next put them there, and by tick.
    using Slab = std::array<std::array<std::vector<Waiting>, tickRing>, 3>;
    /// The slab that a thread is working on.
    struct Turn {
        std::size_t slab;
        VoxelIndex begin;
        VoxelIndex end;
    };

    /// Returns whether any voxel was visited. The result does not depend on the number of threads.
    bool runTick(int threads, const Progress& progress) {
        std::atomic<bool> hasVisited = false;
        for (const std::size_t parity : {0, 1}) {
            std::atomic<std::size_t> next = parity;
            const auto work = [&](int /*thread*/) {
                for (std::size_t slab = next.fetch_add(2); slab < slabs_.size(); slab = next.fetch_add(2)) {
                    progress.check();
                    if (visitSlab(slab) > 0)
                        hasVisited = true;
                }
            };
            if (threads > 1)
                forEachIndex(0, threads, work);
            else
                work(0);
        }
        return hasVisited;
    }

    [[gnu::flatten]] std::size_t visitSlab(std::size_t slab) {
        constexpr std::size_t ahead = 6;
        const int front = static_cast<int>(slab) * slabDepth;
        const Turn turn{slab, object_.indexOf({0, 0, front}), object_.indexOf({0, 0, front + slabDepth})};
        std::size_t count = 0;
        for (const int z : sliceOrder_) {
            if (front + z >= std::ssize(slices_))
                continue;
            const std::span<const std::uint32_t> offsets = slices_[front + z].at(tick_);
            const VoxelIndex first = object_.indexOf({0, 0, front + z});
            for (std::size_t i = 0; i < offsets.size(); ++i) {
                prefetch(first + offsets[std::min(i + ahead, offsets.size() - 1)]);
                visit(first + offsets[i], VoxelRole::Solid, turn);
            }
            count += offsets.size();
        }
        for (auto& ring : slabs_[slab]) {
            const std::vector<Waiting> due = std::exchange(ring[tick_ % tickRing], {});
            for (std::size_t i = 0; i < due.size(); ++i) {
                prefetch(due[std::min(i + ahead, due.size() - 1)].at);
                visit(due[i].at, due[i].role, turn);
            }
            count += due.size();
        }
        return count;
    }

    void prefetch(VoxelIndex at) const {
        object_.prefetch(at);
        blocked_.prefetch(at);
    }

    /// A voxel waits if the object has become thinner there than `known`. That keeps a flat or a narrow part from being
    /// eaten up at once from one side.
    void visit(VoxelIndex at, VoxelRole known, const Turn& turn) {
        const VoxelRole role = roleOf(object_.around(at), connectivity_);
        if (role == VoxelRole::Needed || (role == VoxelRole::End && endsFreeCurve(at)))
            return blocked_.add(at);
        if (std::min(role, VoxelRole::Tip) > known)
            return postpone(at, role, centreCell + 1, turn);
        Neighbourhood blocked = blocked_.hasAnyNear(at) ? blocked_.around(at) : 0;
        object_.remove(at);
        for (; blocked != 0; blocked &= blocked - 1) {
            const int cell = std::countr_zero(blocked);
            const VoxelIndex next = object_.neighbour(at, cell);
            if (const VoxelRole freed = roleOf(object_.around(next), connectivity_); freed != VoxelRole::Needed) {
                blocked_.remove(next);
                postpone(next, freed, cell, turn);
            }
        }
    }

    /// For as long as the fire needs for the step to `cell`.
    void postpone(VoxelIndex at, VoxelRole role, int cell, const Turn& turn) {
        const int delay = role >= VoxelRole::Tip ? fire_.onTip[cell] : fire_.onRim[cell];
        const int side = at < turn.begin ? -1 : at < turn.end ? 0 : 1;
        slabs_[turn.slab + side][1 - side][(tick_ + delay) % tickRing].push_back({at, role});
    }

    bool endsFreeCurve(VoxelIndex at) const {
        Neighbourhood onward = joinedIn(object_.around(at), connectivity_);
        double length = 0;
        for (int count = 1; onward != 0 && (onward & (onward - 1)) == 0; ++count) {
            const int cell = std::countr_zero(onward);
            length += fire_.steps[cell];
            if (count > 1 && length >= fire_.shortestCurve)
                return true;
            at = object_.neighbour(at, cell);
            onward = joinedIn(object_.around(at), connectivity_) & ~(1U << oppositeCell(cell));
        }
        return false;
    }

    BitVolume& object_;
    /// The voxels that had to stay when they were last looked at. Only the removal of a neighbour can change that.
    BitVolume blocked_;
    std::vector<SliceSchedule> slices_;
    std::vector<int> sliceOrder_ = evenFirst(slabDepth);
    Fire fire_;
    VoxelConnectivity connectivity_;
    std::vector<Slab> slabs_;
    std::size_t tick_ = 0;
};

} // namespace

BitVolume thinToCurves(const BallVolume& map, const Voxels& anchors, VoxelConnectivity connectivity,
                       Progress& progress) {
    const Extent extent = map.values.extent();
    const auto count = static_cast<double>(nonZeroCount(map.values));
    const double resultBytes = CV_ELEM_SIZE(map.values.type()) * static_cast<double>(extent.count());
    checkMemory(resultBytes + 4 * count + static_cast<double>(extent.count()) / 4, "the skeleton of this volume");

    BitVolume object(map.values, progress);
    const double side = std::max(std::min({1.0, map.metric.shape().y, map.metric.shape().z}), 1 / ticksPerSide);
    std::vector<SliceSchedule> slices(extent.depth);
    forEachIndex(0, extent.depth, [&](int z) {
        progress.check();
        cv::Mat ticks;
        map.metric.radii(map.values.slice(z)).convertTo(ticks, CV_16U, ticksPerSide / side);
        ticks.setTo(1, (ticks == 0) & nonZero(map.values.slice(z)));
        if (!anchors.empty())
            ticks.setTo(0, nonZero(anchors.slice(z)));
        slices[z] = SliceSchedule(ticks, object);
    });
    Thinner(object, std::move(slices), Fire(map.metric, side, connectivity), connectivity).run(count, progress);
    return object;
}

} // namespace gyxel::skeleton
