#include "operators/measure/fibres/crossings.h"

#include "core/base/parallel.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <queue>

namespace gyxel::measure {
namespace {

struct Pairing {
    /// Roughly in radians.
    double cost = 0;
    int from = 0;
    int to = 0;
    /// The strands between the two.
    std::vector<int> over;
};

std::optional<double> pairingCost(const SegmentEnd& a, const SegmentEnd& b, double maxBend) {
    const cv::Point2d gap = b.at - a.at;
    const double length = cv::norm(gap);
    const double width = (a.width + b.width) / 2;
    const double turn = std::acos(std::clamp(-a.outward.dot(b.outward), -1.0, 1.0));
    // On a circle the gap runs along the mean of the two directions.
    const double aside = std::abs(unitVector(a.outward - b.outward).cross(gap)) / (0.6 * width + 0.12 * length + 1.5);
    const double widening = std::abs(std::log((a.width + 1) / (b.width + 1)));
    if (turn > maxBend || aside > 1 || widening > 0.8 || gap.dot(a.outward) <= 0 || gap.dot(b.outward) >= 0)
        return std::nullopt;
    return turn + 0.6 * aside + widening + 0.015 * length / (width + 1);
}

bool staysInMask(const cv::Mat& mask, const std::vector<Vertex>& path) {
    // A thin fibre is easily missed by a pixel.
    const auto isOutside = [&](const Vertex& at) {
        return coverageAt(mask, pointOf(at)) < (at.radius < 2 ? 0.01 : 0.5);
    };
    return std::ranges::count_if(path, isOutside) * 10 <= std::ssize(path);
}

/// A node that the search from an end has reached.
struct Reached {
    int node = 0;
    int byStrand = 0;
    /// Its predecessor's place in the list; −1 for the first.
    int previous = -1;
};

/// The nodes within `limit` of `end` along the skeleton, nearest first. The search does not use the strand of `end`.
std::vector<Reached> nodesNear(const StrandNetwork& network, const std::vector<double>& lengths, int end,
                               double limit) {
    constexpr std::size_t mostNodes = 48;
    using Visit = std::tuple<double, int, int, int>;
    std::priority_queue<Visit, std::vector<Visit>, std::greater<>> open;
    open.emplace(0, network.nodeOf(end), end / 2, -1);
    std::vector<Reached> reached;
    while (!open.empty() && reached.size() < mostNodes) {
        const auto [distance, node, strand, previous] = open.top();
        open.pop();
        if (std::ranges::find(reached, node, &Reached::node) != reached.end())
            continue;
        reached.push_back({node, strand, previous});
        for (const int next : network.endsAtNode[node]) {
            if (next / 2 != end / 2 && distance + lengths[next / 2] < limit)
                open.emplace(distance + lengths[next / 2], network.nodeOf(next ^ 1), next / 2,
                             static_cast<int>(reached.size()) - 1);
        }
    }
    return reached;
}

std::vector<Pairing> pairingsFrom(int from, const cv::Mat& mask, const StrandNetwork& network,
                                  const std::vector<Segment>& segments, const std::vector<double>& lengths,
                                  double maxBend) {
    const SegmentEnd& start = segments[from / 2].ends[from % 2];
    // Two fibres that cross at 8° overlap for 14 widths.
    const std::vector<Reached> reached = nodesNear(network, lengths, from, 14 * start.width + 20);
    std::vector<Pairing> pairings;
    for (const Reached& place : reached) {
        for (const int to : network.endsAtNode[place.node]) {
            if (to <= from || segments[to / 2].empty() || (place.previous >= 0 && to / 2 == place.byStrand))
                continue;
            const SegmentEnd& goal = segments[to / 2].ends[to % 2];
            const std::optional<double> cost = pairingCost(start, goal, maxBend);
            if (!cost || !staysInMask(mask, bridgeBetween(start, goal)))
                continue;
            Pairing& pairing = pairings.emplace_back(Pairing{*cost, from, to});
            for (const Reached* step = &place; step->previous >= 0; step = &reached[step->previous]) {
                pairing.over.push_back(step->byStrand);
                // A segment that is not wider is more likely to be this fibre itself than an overlap.
                const Segment& between = segments[step->byStrand];
                if (!between.empty() && between.width < 1.12 * std::max(start.width, goal.width))
                    pairing.cost += 0.3;
            }
        }
    }
    return pairings;
}

} // namespace

std::vector<Vertex> bridgeBetween(const SegmentEnd& from, const SegmentEnd& to) {
    const int steps = cvCeil(cv::norm(to.at - from.at));
    std::vector<Vertex> path;
    for (int step = 1; step < steps; ++step) {
        const double t = static_cast<double>(step) / steps;
        const cv::Point2d at = pointOnBridge(from, to, t);
        path.push_back({at.x, at.y, (from.width * (1 - t) + to.width * t) / 2});
    }
    return path;
}

Continuations continueThroughCrossings(const cv::Mat& mask, const StrandNetwork& network,
                                       const std::vector<Segment>& segments, double maxBend, Progress& progress) {
    std::vector<double> lengths(segments.size());
    std::ranges::transform(network.strands, lengths.begin(), lengthThrough, &Strand::vertices);
    std::vector<std::vector<Pairing>> ofEnd(2 * segments.size());
    forEachBand(static_cast<int>(ofEnd.size()), 64, progress, [&](int begin, int stop) {
        for (int end = begin; end < stop; ++end) {
            if (network.isJunction(end) && !segments[end / 2].empty())
                ofEnd[end] = pairingsFrom(end, mask, network, segments, lengths, maxBend);
        }
    });
    std::vector<Pairing> pairings;
    for (std::vector<Pairing>& some : ofEnd)
        std::ranges::move(some, std::back_inserter(pairings));
    std::ranges::stable_sort(pairings, {}, &Pairing::cost);

    Continuations found{std::vector<int>(ofEnd.size(), -1), std::vector<bool>(segments.size()),
                        std::vector<bool>(network.endsAtNode.size())};
    const auto isFree = [&](int end) {
        return found.partner[end] < 0 && (!found.isOverlap[end / 2] || found.partner[end ^ 1] >= 0);
    };
    for (const Pairing& pairing : pairings) {
        if (!isFree(pairing.from) || !isFree(pairing.to))
            continue;
        found.partner[pairing.from] = pairing.to;
        found.partner[pairing.to] = pairing.from;
        found.isPassed[network.nodeOf(pairing.from)] = true;
        for (const int strand : pairing.over) {
            found.isOverlap[strand] = true;
            for (const int node : network.strands[strand].nodes)
                found.isPassed[node] = true;
        }
    }
    return found;
}

} // namespace gyxel::measure
