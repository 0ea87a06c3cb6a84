#include "operators/skeleton/spines/gyxels.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/values/pixels.h"
#include "core/values/spines.h"
#include "operators/common/label.h"
#include "operators/common/levels.h"
#include "operators/common/lines.h"
#include "operators/distance/maps/reverse_distance.h"
#include "operators/skeleton/lines/neighbours.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <limits>
#include <optional>
#include <queue>
#include <utility>

namespace gyxel::skeleton {
namespace {

/// Calls `visit(pixel, radius)` along the digital line of a spine.
template <class Visit>
void forEachSpinePixel(const Graph& graph, const Spine& spine, const Visit& visit) {
    const auto discOf = [](const Vertex& vertex) { return cv::Point3d(vertex.x, vertex.y, vertex.radius); };
    const cv::Point3d from = discOf(graph.vertices[spine.from]);
    const cv::Point3d move = discOf(graph.vertices[spine.to]) - from;
    const int steps = std::max(1, cvCeil(std::max(std::abs(move.x), std::abs(move.y))));
    for (int step = 0; step <= steps; ++step) {
        const cv::Point3d at = from + move * step / steps;
        visit(cv::Point(std::clamp(cvFloor(at.x + 0.5), 0, graph.size.width - 1),
                        std::clamp(cvFloor(at.y + 0.5), 0, graph.size.height - 1)),
              at.z);
    }
}

/// A disc on a spine, to which pixels are assigned.
struct SpineDisc {
    cv::Point centre;
    double radius;
    int part;
};

/// The discs that are offered to pixels. The one in which its pixel lies deepest comes first, and of equal ones the
/// earlier disc. One heap would not stay in the cache, so there is one for each narrow range of depths.
class CandidateQueue {
public:
    struct Candidate {
        std::uint64_t priority;
        cv::Point at;

        std::size_t disc() const { return ~static_cast<std::uint32_t>(priority); }
        bool operator<(const Candidate& other) const { return priority < other.priority; }
    };

    CandidateQueue(std::size_t heapCount, double deepest)
        : heaps_(heapCount), heapsPerPixel_(static_cast<double>(heapCount) / (std::max(deepest, 0.0) - shallowest)) {}

    void push(float depth, std::size_t disc, cv::Point at) {
        const auto rank = static_cast<std::uint64_t>(std::int64_t{levelOf(depth)} - INT32_MIN);
        const auto index = static_cast<std::size_t>(
            std::clamp((depth - shallowest) * heapsPerPixel_, 0.0, static_cast<double>(heaps_.size() - 1)));
        heaps_[index].push({rank << 32 | ~static_cast<std::uint32_t>(disc), at});
        top_ = std::max(top_, index);
    }

    std::optional<Candidate> pop() {
        while (top_ > 0 && heaps_[top_].empty())
            --top_;
        if (heaps_[top_].empty())
            return std::nullopt;
        const Candidate best = heaps_[top_].top();
        heaps_[top_].pop();
        return best;
    }

private:
    /// Few pixels lie farther outside their disc. They share the first heap.
    static constexpr double shallowest = -4;

    std::vector<std::priority_queue<Candidate>> heaps_;
    double heapsPerPixel_;
    std::size_t top_ = 0;
};

/// The depth of a pixel that is outside the shape, or has its label. No disc can beat it.
constexpr float settledDepth = std::numeric_limits<float>::infinity();

/// Grows the parts of one connected object from its `discs`. `depths` holds the best offer to each pixel so far.
void growParts(const std::vector<SpineDisc>& discs, cv::Mat1f& depths, cv::Mat1i& labels, const Progress& progress) {
    if (discs.empty())
        return;
    constexpr std::size_t mostHeaps = 4096;
    CandidateQueue queue(std::min(discs.size(), mostHeaps), std::ranges::max(discs, {}, &SpineDisc::radius).radius);
    const cv::Rect domain({}, labels.size());
    const auto settle = [&](cv::Point at, std::size_t disc) {
        if (std::exchange(depths(at), settledDepth) == settledDepth)
            return;
        progress.check();
        labels(at) = discs[disc].part;
        for (int index = 0; index < 9; ++index) {
            const cv::Point next = at + neighbours::offset(index);
            if (!domain.contains(next) || depths(next) == settledDepth)
                continue;
            const auto depth = static_cast<float>(discs[disc].radius - cv::norm(next - discs[disc].centre));
            if (depth > depths(next)) {
                depths(next) = depth;
                queue.push(depth, disc, next);
            }
        }
    };
    // A spine keeps its own pixels, even within a larger disc.
    for (std::size_t disc = 0; disc < discs.size(); ++disc)
        settle(discs[disc].centre, disc);
    while (const auto best = queue.pop())
        settle(best->at, best->disc());
}

} // namespace

cv::Mat restoreShape(const Graph& graph, int level, Progress& progress) {
    const bool isRound = !graph.metric || graph.metric->family() == Metric::Family::Euclidean;
    const Metric metric = isRound ? Metric::parse("squared") : *graph.metric;
    const bool isSquared = metric.family() == Metric::Family::Squared;
    const double unit = metric.length(1);
    cv::Mat1i weights = zeroPixels(graph.size, CV_32S);
    for (const Spine& spine : spinesAt(graph, level)) {
        progress.check();
        forEachSpinePixel(graph, spine, [&](cv::Point at, double radius) {
            const double raw = isSquared ? radius * radius : radius / unit;
            if (raw >= std::numeric_limits<std::int32_t>::max())
                throw Error(
                    "a radius of the graph is too large for its metric; make the graph again with skeleton_graph");
            weights(at) = std::max({weights(at), cvRound(raw), 1});
        });
    }
    return nonZero(distance::reverseDistance(weights, metric, progress));
}

cv::Mat gyxelLabels(const Graph& graph, int level, Progress& progress) {
    Progress restoring(progress, 0, 0.2);
    const cv::Mat shape = restoreShape(graph, level, restoring);
    Progress labelling(progress, 0.2, 0.3);
    const Labelling objects = label(shape, Connectivity::Eight, labelling);
    std::vector<std::vector<SpineDisc>> discsOfObject(objects.count + 1);
    for (const Spine& spine : spinesAt(graph, level)) {
        if (spine.part == 0)
            continue;
        forEachSpinePixel(graph, spine, [&](cv::Point at, double radius) {
            discsOfObject[objects.labels.at<int>(at)].push_back({at, radius, spine.part});
        });
    }

    cv::Mat1i labels = zeroPixels(graph.size, CV_32S);
    cv::Mat1f depths = transformPixels<std::uint8_t>(
        shape, [](std::uint8_t inside) { return inside != 0 ? std::numeric_limits<float>::lowest() : settledDepth; });
    // The objects do not touch, so each can have a thread. The largest start first.
    std::ranges::sort(discsOfObject, std::greater(), [](const auto& discs) { return discs.size(); });
    forEachIndex(0, objects.count + 1, [&](int object) { growParts(discsOfObject[object], depths, labels, progress); });
    return labels;
}

cv::Mat gyxelOutlines(const Graph& graph, int level, Progress& progress) {
    cv::Mat labels = zeroPixels(graph.size, CV_32S);
    for (const Spine& spine : spinesAt(graph, level)) {
        progress.check();
        if (spine.part == 0)
            continue;
        std::vector<cv::Point> corners;
        // The outline follows the edges of pixels; half a pixel less brings it to their centres.
        Graph inner{.vertices = {graph.vertices[spine.from], graph.vertices[spine.to]}, .metric = graph.metric};
        for (Vertex& vertex : inner.vertices)
            vertex.radius -= 0.5;
        for (const cv::Point2d& corner : gyxelOutline(inner, {.from = 0, .to = 1}))
            corners.emplace_back(cvRound(corner.x), cvRound(corner.y));
        cv::polylines(labels, corners, true, cv::Scalar(spine.part));
    }
    return labels;
}

} // namespace gyxel::skeleton
