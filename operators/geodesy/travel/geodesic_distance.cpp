#include "operators/geodesy/travel/geodesic_distance.h"

#include "core/base/error.h"
#include "core/values/pixels.h"
#include "operators/common/padded_grid.h"
#include "operators/distance/metrics/conditions.h"
#include "operators/geodesy/travel/dijkstra.h"

#include <opencv2/core.hpp>

namespace gyxel::geodesy {
namespace {

/// Pairs of offsets; of each pair, one at least must lie in the mask.
using Passage = std::vector<std::pair<int, int>>;

struct GridMove {
    int offset;
    std::uint32_t weight;
    /// The two digital lines along the move, which round halves in opposite ways. Either will do.
    std::array<Passage, 2> passages;
};

Passage passageAlong(cv::Point move, bool halvesOutwards, Connectivity connectivity, const PaddedGrid& grid) {
    const int steps = std::max(std::abs(move.x), std::abs(move.y));
    Passage passage;
    cv::Point from;
    for (int i = 1; i <= steps; ++i) {
        const auto along = [&](int end) {
            const int length = (2 * i * std::abs(end) + steps - (halvesOutwards ? 0 : 1)) / (2 * steps);
            return end < 0 ? -length : length;
        };
        const cv::Point to(along(move.x), along(move.y));
        if (connectivity == Connectivity::Four && to.x != from.x && to.y != from.y)
            passage.emplace_back(grid.offset({to.x, from.y}), grid.offset({from.x, to.y}));
        if (i < steps)
            passage.emplace_back(grid.offset(to), grid.offset(to));
        from = to;
    }
    return passage;
}

std::vector<GridMove> chamferMoves(const Metric& metric, Connectivity connectivity, const PaddedGrid& grid) {
    std::vector<GridMove> moves;
    for (const ChamferMove& step : metric.moves()) {
        for (const cv::Point sign : {cv::Point(1, 1), {-1, 1}, {1, -1}, {-1, -1}}) {
            if ((sign.x < 0 && step.x == 0) || (sign.y < 0 && step.y == 0))
                continue;
            const cv::Point move(sign.x * step.x, sign.y * step.y);
            moves.push_back(
                {grid.offset(move),
                 static_cast<std::uint32_t>(step.weight),
                 {passageAlong(move, false, connectivity, grid), passageAlong(move, true, connectivity, grid)}});
        }
    }
    return moves;
}

} // namespace

GeodesicMap geodesicDistance(const cv::Mat& seeds, const cv::Mat& mask, const Metric& metric, Connectivity connectivity,
                             Progress& progress) {
    if (metric.family() != Metric::Family::Chamfer)
        throw UsageError("the metric " + metric.text() +
                         " is not a chamfer metric, so it cannot follow paths around obstacles; give d4, d8 or weights "
                         "such as 5-7-11");
    distance::requireDistance(metric);
    int reach = 1;
    for (const ChamferMove& step : metric.moves())
        reach = std::max({reach, step.x, step.y});
    const PaddedGrid grid(mask.size(), reach);
    const std::vector<GridMove> moves = chamferMoves(metric, connectivity, grid);
    cv::Mat inMask = grid.wrap(mask, 0);
    std::uint8_t* open = inMask.data;

    // Time 0 keeps every move off the pixels outside the mask.
    constexpr std::uint32_t never = std::numeric_limits<std::uint32_t>::max();
    cv::Mat array = grid.filled(CV_32S, 0);
    auto* times = array.ptr<std::uint32_t>();
    LevelQueue<std::uint32_t> queue;
    for (int y = 0; y < mask.rows; ++y) {
        for (int x = 0, p = grid.index(0, y); x < mask.cols; ++x, ++p) {
            if (open[p] && seeds.at<std::uint8_t>(y, x))
                queue.push(0, p);
            else if (open[p])
                times[p] = never;
        }
    }
    ProgressCounter counter(progress, grid.size().area());
    settle(queue, times, counter, [&](int p, std::uint32_t time, const auto& offer) {
        if (time > std::numeric_limits<std::int32_t>::max())
            throw Error("a path is too long to count in 32 bits under " + metric.text() + "; give smaller weights");
        const auto isClear = [&](const Passage& passage) {
            return std::ranges::all_of(passage,
                                       [&](auto pair) { return open[p + pair.first] || open[p + pair.second]; });
        };
        for (const GridMove& move : moves) {
            if (time + move.weight < times[p + move.offset] && std::ranges::any_of(move.passages, isClear))
                offer(p + move.offset, time + move.weight);
        }
    });
    grid.forEachPixel([&](int p) {
        open[p] = open[p] && times[p] != never ? 255 : 0;
        times[p] = open[p] ? times[p] : 0;
    });
    return {grid.unwrap(array), grid.unwrap(inMask)};
}

} // namespace gyxel::geodesy
