#include "operators/geodesy/travel/geodesic_distance.h"

#include "core/base/error.h"
#include "core/values/pixels.h"
#include "operators/common/padded_grid.h"
#include "operators/distance/metrics/conditions.h"
#include "operators/distance/volume_metrics/chamfer_mask.h"
#include "operators/geodesy/travel/dijkstra.h"

#include <opencv2/core.hpp>

namespace gyxel::geodesy {
namespace {

/// Ways past one place. A way is two offsets, which may be the same, that must both lie in the mask.
using Gate = std::vector<std::pair<int, int>>;
/// The gates that a move must pass.
using Passage = std::vector<Gate>;

struct GridMove {
    int offset;
    std::uint32_t weight;
    /// The two digital lines along the move, which round halves in opposite ways. Either will do.
    std::array<Passage, 2> passages;
};

/// The ways to take a diagonal `step` that is too long for `adjacency` in shorter ones.
Gate gateOf(cv::Point3i from, cv::Point3i step, Adjacency adjacency, const PaddedGrid& grid) {
    const std::array<cv::Point3i, 3> parts{{{step.x, 0, 0}, {0, step.y, 0}, {0, 0, step.z}}};
    Gate gate;
    for (const cv::Point3i first : parts) {
        for (const cv::Point3i last : parts) {
            if (first == last || first == cv::Point3i() || last == cv::Point3i())
                continue;
            const int near = grid.voxelOffset(from + first);
            const int far = grid.voxelOffset(from + step - last);
            if (adjacency.longestStep() == 1)
                gate.emplace_back(near, far);
            else
                gate.insert(gate.end(), {{near, near}, {far, far}});
        }
    }
    return gate;
}

Passage passageAlong(cv::Point3i move, bool halvesOutwards, Adjacency adjacency, const PaddedGrid& grid) {
    const int steps = std::max({std::abs(move.x), std::abs(move.y), std::abs(move.z)});
    Passage passage;
    cv::Point3i from;
    for (int i = 1; i <= steps; ++i) {
        const auto along = [&](int end) {
            const int length = (2 * i * std::abs(end) + steps - (halvesOutwards ? 0 : 1)) / (2 * steps);
            return end < 0 ? -length : length;
        };
        const cv::Point3i to(along(move.x), along(move.y), along(move.z));
        if ((to - from).dot(to - from) > adjacency.longestStep())
            passage.push_back(gateOf(from, to - from, adjacency, grid));
        if (i < steps)
            passage.emplace_back(1, std::pair(grid.voxelOffset(to), grid.voxelOffset(to)));
        from = to;
    }
    return passage;
}

std::vector<distance::VoxelMove> allMovesOf(const Metric& metric) {
    if (metric.family() == Metric::Family::Chamfer3d)
        return distance::movesOf(metric);
    if (metric.family() != Metric::Family::Chamfer)
        throw UsageError("the metric " + metric.text() +
                         " is not a chamfer metric, so it cannot follow paths around obstacles; give d4, d8 or weights "
                         "such as 5-7-11");
    distance::requireDistance(metric);
    std::vector<distance::VoxelMove> moves;
    for (const ChamferMove& step : metric.moves()) {
        for (const cv::Point sign : {cv::Point(1, 1), {-1, 1}, {1, -1}, {-1, -1}}) {
            if ((sign.x > 0 || step.x != 0) && (sign.y > 0 || step.y != 0))
                moves.push_back({{sign.x * step.x, sign.y * step.y, 0}, step.weight});
        }
    }
    return moves;
}

} // namespace

GeodesicMap geodesicDistance(const cv::Mat& seeds, const cv::Mat& mask, const Metric& metric, Adjacency adjacency,
                             Progress& progress) {
    const std::vector<distance::VoxelMove> steps = allMovesOf(metric);
    int reach = 1;
    for (const auto& [step, weight] : steps)
        reach = std::max({reach, step.x, step.y, step.z});
    const PaddedGrid grid(mask.size(), reach, adjacency.slices());
    std::vector<GridMove> moves;
    moves.reserve(steps.size());
    for (const auto& [step, weight] : steps)
        moves.push_back({grid.voxelOffset(step),
                         static_cast<std::uint32_t>(weight),
                         {passageAlong(step, false, adjacency, grid), passageAlong(step, true, adjacency, grid)}});
    cv::Mat inMask = grid.wrap(mask, 0);
    std::uint8_t* open = inMask.data;

    // Time 0 keeps every move off the pixels outside the mask.
    constexpr std::uint32_t never = std::numeric_limits<std::uint32_t>::max();
    cv::Mat array = grid.filled(CV_32S, 0);
    auto* times = array.ptr<std::uint32_t>();
    LevelQueue<std::uint32_t> queue;
    for (int y = 0; y < mask.rows; ++y) {
        for (int x = 0, p = grid.rowStart(y); x < mask.cols; ++x, ++p) {
            if (open[p] && seeds.at<std::uint8_t>(y, x))
                queue.push(0, p);
            else if (open[p])
                times[p] = never;
        }
    }
    ProgressCounter counter(progress, grid.size().area());
    const auto fetch = [&](int p) {
        grid.prefetch(array, p);
        grid.prefetch(inMask, p);
    };
    settle(queue, times, never, counter, fetch, [&](int p, std::uint32_t time, const auto& offer) {
        if (time > std::numeric_limits<std::int32_t>::max())
            throw Error("a path is too long to count in 32 bits under " + metric.text() + "; give smaller weights");
        const auto isClear = [&](const Passage& passage) {
            return std::ranges::all_of(passage, [&](const Gate& gate) {
                return std::ranges::any_of(gate, [&](auto way) { return open[p + way.first] && open[p + way.second]; });
            });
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
