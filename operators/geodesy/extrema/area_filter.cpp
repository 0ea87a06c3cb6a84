#include "operators/geodesy/extrema/area_filter.h"

#include "operators/common/components.h"
#include "operators/common/levels.h"
#include "operators/common/padded_grid.h"
#include "operators/common/progress_counter.h"
#include "operators/geodesy/flood/overlapping_bands.h"
#include "operators/geodesy/flood/peak_queue.h"

#include <opencv2/core.hpp>

namespace gyxel::geodesy {
namespace {

/// The area opening of `levels`, in place. The flood climbs whenever it can, and otherwise continues from the highest
/// pixel of its boundary, so it completes each component of a threshold set before it touches anything lower.
template <class T>
class AreaFlood {
public:
    AreaFlood(const PaddedGrid& grid, cv::Mat& levels, PeakQueue<T> boundary, int area, Adjacency adjacency)
        : grid_(grid), levelArray_(levels), levels_(levels.ptr<T>()), boundary_(std::move(boundary)), area_(area),
          unseenArray_(grid.insideMask()), unseen_(unseenArray_.data),
          corners_(adjacency.inPlane() == Connectivity::Eight ? 0xf0 : 0), neighbours_(grid.neighbours(adjacency)) {}

    void run(Progress& progress) {
        ProgressCounter counter(progress, grid_.size().area());
        const int start = grid_.index(0, 0);
        unseen_[start] = 0;
        boundary_.push(levels_[start], start);
        open_.push_back({levels_[start], 0, 0});
        while (const auto taken = boundary_.pop()) {
            counter.step();
            grid_.prefetch(levelArray_, taken->upcoming);
            grid_.prefetch(unseenArray_, taken->upcoming);
            sinkTo(taken->level);
            const int top = climbFrom(taken->pixel, taken->level);
            if (open_.back().area < area_) {
                undecided_.push_back(top);
                grow(1);
            }
        }
    }

private:
    /// A component that is not complete yet. Each lies within the one before it in `open_`.
    struct Component {
        T level;
        /// No longer counted once it is large enough.
        int area;
        /// Where its pixels begin in `undecided_`.
        int first;
    };

    /// A bit for each neighbour that the flood has not met, in the order of `PaddedGrid::neighbours`.
    unsigned unseenAround(int p) const {
        if (grid_.slices() > 1) {
            unsigned around = 0;
            for (std::size_t i = 0; i < neighbours_.size(); ++i)
                around |= (unseen_[p + neighbours_[i]] & 1U) << i;
            return around;
        }
        const std::uint8_t* above = unseen_ + p - grid_.stride();
        const std::uint8_t* below = unseen_ + p + grid_.stride();
        return (above[0] & 1) | (unseen_[p - 1] & 2) | (unseen_[p + 1] & 4) | (below[0] & 8) |
               (((above[-1] & 16) | (above[1] & 32) | (below[-1] & 64) | (below[1] & 128)) & corners_);
    }

    /// Gives a pixel that has no new neighbour above it, and queues all others that it meets.
    int climbFrom(int p, T level) {
        for (unsigned around = unseenAround(p); around != 0;) {
            const int q = p + neighbours_[std::countr_zero(around)];
            unseen_[q] = 0;
            if (levels_[q] <= level) {
                boundary_.push(levels_[q], q);
                around &= around - 1;
            } else {
                boundary_.push(level, p);
                p = q;
                level = levels_[q];
                open_.push_back({level, 0, static_cast<int>(undecided_.size())});
                around = unseenAround(p);
            }
        }
        return p;
    }

    /// The component before the last has left a pixel in the boundary queue, so `level` is never below it.
    void sinkTo(T level) {
        if (open_.size() == 1 || open_[open_.size() - 2].level != level) {
            open_.back().level = level;
            return;
        }
        const int area = open_.back().area;
        open_.pop_back();
        grow(area);
    }

    void grow(int pixels) {
        Component& component = open_.back();
        component.area += pixels;
        if (component.area < area_)
            return;
        for (; std::ssize(undecided_) > component.first; undecided_.pop_back())
            levels_[undecided_.back()] = component.level;
    }

    const PaddedGrid& grid_;
    cv::Mat levelArray_;
    T* levels_;
    PeakQueue<T> boundary_;
    int area_;
    cv::Mat unseenArray_;
    std::uint8_t* unseen_;
    unsigned corners_;
    std::span<const int> neighbours_;
    std::vector<Component> open_;
    /// The pixels whose components are still too small.
    std::vector<int> undecided_;
};

cv::Mat floodByArea(const cv::Mat& levels, Order order, int area, Adjacency adjacency, Progress& progress) {
    const PaddedGrid grid(levels.size(), adjacency);
    cv::Mat relief = grid.wrap(levels, 0, order);
    double least = 0;
    double most = 0;
    cv::minMaxLoc(levels, &least, &most);
    if (order == Order::Inverted) {
        const double sum = lowestLevel(levels) + highestLevel(levels);
        least = sum - std::exchange(most, sum - least);
    }
    visitLevels(relief, [&]<class T>(T) {
        AreaFlood<T>(grid, relief, {static_cast<T>(least), static_cast<T>(most)}, area, adjacency).run(progress);
    });
    return grid.unwrap(relief, order);
}

} // namespace

cv::Mat areaFilter(const cv::Mat& pixels, Peak peak, int area, Adjacency adjacency, Progress& progress) {
    area = std::clamp(area, 1, pixels.size().area());
    if (isBinary(pixels)) {
        using Phase = Components::Phase;
        const Components peaks(pixels, peak == Peak::Maximum ? Phase::Object : Phase::Background, adjacency, progress);
        return peaks.keep(peaks.cover(area), progress);
    }
    const cv::Mat levels = toLevels(pixels);
    // So many rows around a pixel are enough to tell whether its component is large enough.
    const cv::Mat filtered = filterInBands(levels, adjacency, area - 1, progress, [&](cv::Range rows, Progress& part) {
        return floodByArea(levels.rowRange(rows), orderOf(peak), area, adjacency, part);
    });
    return fromLevels(filtered, pixels);
}

} // namespace gyxel::geodesy
