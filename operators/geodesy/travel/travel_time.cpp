#include "operators/geodesy/travel/travel_time.h"

#include "core/base/error.h"
#include "operators/common/levels.h"
#include "operators/geodesy/flood/overlapping_bands.h"
#include "operators/geodesy/flood/ranks.h"
#include "operators/geodesy/travel/dijkstra.h"

namespace gyxel::geodesy {
namespace {

/// Times as an array of doubles. `arrive(p, q)` is told each time that the best way to q turns out to be from p.
/// The times are final up to that of the first pixel for which `isGoal(p)` holds.
template <class Arrive, class IsGoal>
cv::Mat spreadFrom(const cv::Mat& seeds, const Field& field, Progress& progress, const Arrive& arrive,
                   const IsGoal& isGoal) {
    const PaddedGrid& grid = field.grid();
    // The bits of doubles that are not negative compare as the numbers do.
    cv::Mat array = grid.filled(CV_64F, std::numeric_limits<double>::infinity());
    auto* times = array.ptr<std::uint64_t>();
    LevelQueue<std::uint64_t> queue;
    for (int y = 0; y < seeds.rows; ++y) {
        for (int x = 0; x < seeds.cols; ++x) {
            if (seeds.at<std::uint8_t>(y, x)) {
                times[grid.rowStart(y) + x] = 0;
                queue.push(0, grid.rowStart(y) + x);
            }
        }
    }
    ProgressCounter counter(progress, grid.size().area());
    const auto fetch = [&](int p) {
        grid.prefetch(array, p);
        field.prefetch(p);
    };
    std::uint64_t latest = std::numeric_limits<std::uint64_t>::max();
    settle(queue, times, latest, counter, fetch, [&](int p, std::uint64_t time, const auto& offer) {
        if (isGoal(p))
            latest = time;
        field.forEachMove(p, [&](int q, double duration) {
            if (offer(q, std::bit_cast<std::uint64_t>(std::bit_cast<double>(time) + duration)))
                arrive(p, q);
        });
    });
    return array;
}

cv::Mat spreadHighestFirst(const cv::Mat& levels, const Field& field, double time, Order order, Progress& progress) {
    constexpr double units = 0x1p30;
    constexpr auto tooLate = static_cast<std::uint32_t>(units + units / 0x1p20);
    const PaddedGrid& grid = field.grid();
    const cv::Mat relief = grid.wrap(levels, 0, order);
    const Ranks ranks(relief);
    const std::vector<int> sweep = ranks.descending(grid);
    cv::Mat result = relief.clone();
    cv::Mat array = grid.filled(CV_32S, tooLate);
    auto* times = array.ptr<std::uint32_t>();
    std::vector<bool> reached(grid.count());
    LevelQueue<std::uint32_t> queue;
    std::size_t left = sweep.size();
    Progress quiet;
    ProgressCounter counter(quiet, 1);
    const auto fetch = [&](int p) {
        grid.prefetch(array, p);
        field.prefetch(p);
    };

    // The lowest value raises nothing.
    for (std::size_t next = 0; left > 0 && ranks[sweep[next]] > ranks[sweep.back()];) {
        const int source = sweep[next];
        for (; ranks[sweep[next]] == ranks[source]; ++next) {
            if (std::exchange(times[sweep[next]], 0) > 0)
                queue.push(0, sweep[next]);
        }
        settle(queue, times, tooLate, counter, fetch, [&](int p, std::uint32_t spent, const auto& offer) {
            progress.check();
            if (!reached[p]) {
                reached[p] = true;
                copySample(result, p, relief, source);
                if (--left % 0x10000 == 0)
                    progress.report(1 - static_cast<double>(left) / static_cast<double>(sweep.size()));
            }
            field.forEachMove(p, [&](int q, double duration) {
                if (duration <= 2 * time)
                    offer(q, spent + (duration > 0 ? static_cast<std::uint32_t>(duration / time * units) : 0));
            });
        });
    }
    return grid.unwrap(result, order);
}

cv::Mat highestWithin(const cv::Mat& pixels, const Field& field, double time, Order order, Progress& progress) {
    const cv::Mat levels = toLevels(pixels);
    const auto filter = [&](cv::Range rows, Progress& part) {
        return spreadHighestFirst(levels.rowRange(rows), field.ofRows(rows), time, order, part);
    };
    return fromLevels(filterInBands(levels, field.adjacency(), field.rowsWithin(time), progress, filter), pixels);
}

} // namespace

cv::Mat travelTimes(const cv::Mat& seeds, const Field& field, Progress& progress) {
    const PaddedGrid& grid = field.grid();
    const cv::Mat array = spreadFrom(seeds, field, progress, [](int, int) {}, [](int) { return false; });
    cv::Mat times = newPixels(grid.size(), CV_32F);
    auto* out = times.ptr<float>();
    grid.forEachPixel([&](int p) {
        const auto time = std::bit_cast<double>(array.ptr<std::uint64_t>()[p]);
        if (std::isfinite(time) && time > std::numeric_limits<float>::max())
            throw Error("a travel time is too long for float32; scale the costs down");
        *out++ = static_cast<float>(time);
    });
    return times;
}

std::vector<Waypoint> quickestPath(const cv::Mat& from, const cv::Mat& to, const Field& field, Progress& progress) {
    const PaddedGrid& grid = field.grid();
    cv::Mat origins = grid.filled(CV_32S, -1);
    int* cameFrom = origins.ptr<int>();
    const cv::Mat goals = grid.wrap(to, 0);
    const auto isGoal = [&](int p) { return goals.data[p] != 0; };
    const cv::Mat array = spreadFrom(from, field, progress, [&](int p, int q) { cameFrom[q] = p; }, isGoal);
    const auto timeAt = [&](int p) { return std::bit_cast<double>(array.ptr<std::uint64_t>()[p]); };

    int goal = -1;
    double least = std::numeric_limits<double>::infinity();
    grid.forEachPixel([&](int p) {
        if (isGoal(p) && timeAt(p) < least) {
            least = timeAt(p);
            goal = p;
        }
    });
    std::vector<Waypoint> path;
    for (int p = goal; p >= 0; p = cameFrom[p])
        path.push_back({field.voxelAt(p), timeAt(p)});
    std::ranges::reverse(path);
    return path;
}

cv::Mat dilateInField(const cv::Mat& pixels, const Field& field, double time, Progress& progress) {
    return highestWithin(pixels, field, time, Order::Upright, progress);
}

cv::Mat erodeInField(const cv::Mat& pixels, const Field& field, double time, Progress& progress) {
    return highestWithin(pixels, field, time, Order::Inverted, progress);
}

} // namespace gyxel::geodesy
