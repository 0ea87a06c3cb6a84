#include "operators/measure/edge_tracing/joining.h"

#include "operators/common/disjoint_sets.h"
#include "operators/measure/fibres/crossings.h"
#include "operators/measure/shapes/point_grid.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace gyxel::measure {
namespace {

/// The greatest `mismatchOf` two ends of one fibre.
constexpr double mostMismatch = 12;

struct TrackEnd {
    SegmentEnd end;
    /// Positive if the track turns toward `TrackSection::across` on its way out.
    double curvature = 0;
    double brightness = 0;
    /// The length that these measures come from.
    double base = 0;
    /// How many sections lie beyond it.
    std::size_t surplus = 0;
};

cv::Point2d turnedBy(cv::Point2d direction, double angle) {
    return direction * std::cos(angle) + cv::Point2d(-direction.y, direction.x) * std::sin(angle);
}

double angleBetween(cv::Point2d from, cv::Point2d to) {
    return std::atan2(from.cross(to), from.dot(to));
}

/// The end of a track, a little before its last section that is seen. The last few may have strayed to another fibre.
TrackEnd lastEndOf(std::span<const TrackSection> track, const EdgeMap& map) {
    const int toSkip = std::min(cvFloor(seenLength(track) / 12), 3);
    std::size_t last = track.size() - 1;
    for (int skipped = 0; !track[last].isSeen() || skipped++ < toSkip;)
        --last;
    const auto half = std::min(static_cast<std::size_t>((24 + track[last].width) / trackStep), last / 2);
    const auto near = track.subspan(last - 2 * half, 2 * half + 1);
    const double base = 2 * trackStep * static_cast<double>(half);
    TrackEnd found{.end = {near.back().centre, near.back().along, trackWidth(near)},
                   .brightness = centreValue(near, map),
                   .base = base,
                   .surplus = track.size() - 1 - last};
    if (half >= 2) {
        const cv::Point2d outer = unitVector(near.back().centre - near[half].centre);
        // A short base gives a noisy curvature, which is therefore drawn toward 0.
        const double turn = angleBetween(near[half].centre - near.front().centre, outer) / (1 + std::pow(30 / base, 4));
        found.curvature = turn / (base / 2);
        found.end.outward = turnedBy(outer, turn / 2);
    }
    return found;
}

/// Prolongs both ends to the middle of their gap. Returns the sum of the squared differences there in direction, place,
/// width and brightness, each over its usual size within one fibre. A long gap adds to it.
double mismatchOf(const TrackEnd& a, const TrackEnd& b) {
    const double gap = cv::norm(b.end.at - a.end.at);
    const double width = (a.end.width + b.end.width) / 2;
    const auto direction = [&](const TrackEnd& each, double share) {
        return turnedBy(each.end.outward, each.curvature * gap * share);
    };
    const auto middle = [&](const TrackEnd& each) { return each.end.at + direction(each, 0.25) * (gap / 2); };
    const double usualTurn = 0.04 + 0.001 * gap + 0.002 * width + 1 / (4 + std::min(a.base, b.base));
    const cv::Vec4d differences(angleBetween(direction(a, 0.5), -direction(b, 0.5)) / usualTurn,
                                cv::norm(middle(a) - middle(b)) / (0.7 + 0.08 * width + 0.3 * usualTurn * gap),
                                (a.end.width - b.end.width) / (0.2 + 0.07 * width),
                                (a.brightness - b.brightness) / (0.08 * (a.brightness + b.brightness) + 1e-9));
    return differences.dot(differences) + 0.3 * gap / (width + 4);
}

/// Cuts a track where it has come out of hiding on another fibre.
void appendParts(std::vector<Track>& parts, const Track& track, const EdgeMap& map) {
    const Track back = reversed(track);
    std::size_t begin = 0;
    std::optional<std::size_t> lastSeen;
    for (std::size_t i = 0; i < track.size(); ++i) {
        if (!track[i].isSeen())
            continue;
        if (lastSeen && trackStep * static_cast<double>(i - *lastSeen) > 2 + track[i].width / 2) {
            const auto before = std::span(track).subspan(begin, *lastSeen + 1 - begin);
            const auto after = std::span(back).first(track.size() - i);
            if (std::min(seenLength(before), seenLength(after)) >= 12 &&
                mismatchOf(lastEndOf(before, map), lastEndOf(after, map)) > mostMismatch) {
                parts.emplace_back(before.begin(), before.end());
                begin = i;
            }
        }
        lastSeen = i;
    }
    parts.emplace_back(track.begin() + static_cast<std::ptrdiff_t>(begin), track.end());
}

struct TrackLink {
    double cost = 0;
    int from = 0;
    int to = 0;
};

/// End 2t is the start of track t, and end 2t + 1 its end.
std::vector<TrackLink> linksBetween(const std::vector<TrackEnd>& ends, const EdgeMap& map, double maxBend,
                                    Progress& progress) {
    const PointGrid grid(map.values.size(), ends.size(), [&](int i) { return cv::Point2f(ends[i].end.at); });
    std::vector<TrackLink> links;
    for (int from = 0; from < std::ssize(ends); ++from) {
        progress.check();
        const SegmentEnd& a = ends[from].end;
        const double reach = std::min(12 * a.width + 40, 5 * a.width + 100);
        grid.around(a.at, static_cast<float>(reach), [&](const PointGrid::Entry& other) {
            const SegmentEnd& b = ends[other.id].end;
            if (other.id / 2 <= from / 2 || cv::norm(b.at - a.at) > reach)
                return;
            const double cost = mismatchOf(ends[from], ends[other.id]);
            if (cost > mostMismatch || -a.outward.dot(b.outward) < std::cos(maxBend) || a.outward.dot(b.at - a.at) <= 0)
                return;
            const double least = 0.45 * std::min(ends[from].brightness, ends[other.id].brightness);
            if (std::ranges::all_of(bridgeBetween(a, b),
                                    [&](const Vertex& at) { return map.valueAt(pointOf(at)) > least; }))
                links.push_back({cost, from, other.id});
        });
    }
    std::ranges::stable_sort(links, {}, &TrackLink::cost);
    return links;
}

/// Appends the hidden sections between two ends.
void appendBridge(Track& track, const SegmentEnd& from, const SegmentEnd& to) {
    const std::vector<Vertex> path = bridgeBetween(from, to);
    for (std::size_t i = 1; i + 1 < path.size(); i += static_cast<std::size_t>(trackStep))
        track.push_back(
            {pointOf(path[i]), unitVector(pointOf(path[i + 1]) - pointOf(path[i - 1])), 2 * path[i].radius});
}

/// The distance along `direction` to a value below `level` or to the frame, or `limit` if that is less.
double distanceToLevel(const EdgeMap& map, cv::Point2d from, cv::Point2d direction, double level, double limit) {
    constexpr double step = 0.25;
    for (int i = 0; i * step < limit; ++i) {
        if (distanceToBorder(map.values.size(), from + direction * ((i + 1) * step)) < 0 ||
            map.valueAt(from + direction * ((i + 0.5) * step)) < level)
            return i * step;
    }
    return limit;
}

} // namespace

std::vector<Track> joinTracks(const std::vector<Track>& chosen, const EdgeMap& map, double maxBend,
                              Progress& progress) {
    std::vector<Track> tracks;
    for (const Track& track : chosen) {
        progress.check();
        appendParts(tracks, track, map);
    }
    std::vector<TrackEnd> ends;
    for (const Track& track : tracks)
        ends.insert(ends.end(), {lastEndOf(reversed(track), map), lastEndOf(track, map)});
    std::vector<int> partner(ends.size(), -1);
    DisjointSets fibres(tracks.size());
    for (const auto& [cost, from, to] : linksBetween(ends, map, maxBend, progress)) {
        if (partner[from] >= 0 || partner[to] >= 0 || fibres.find(from / 2) == fibres.find(to / 2))
            continue;
        partner[from] = to;
        partner[to] = from;
        fibres.unite(from / 2, to / 2);
    }
    std::vector<Track> joined;
    for (int first = 0; first < std::ssize(ends); ++first) {
        if (partner[first] >= 0 || tracks[first / 2].empty())
            continue;
        Track& whole = joined.emplace_back();
        for (int entry = first; entry >= 0; entry = partner[entry ^ 1]) {
            Track part = std::exchange(tracks[entry / 2], {});
            if (entry % 2 == 1)
                part = reversed(std::move(part));
            const auto surplus = [&](int end) { return partner[end] < 0 ? 0 : static_cast<int>(ends[end].surplus); };
            whole.insert(whole.end(), part.begin() + surplus(entry), part.end() - surplus(entry ^ 1));
            if (partner[entry ^ 1] >= 0)
                appendBridge(whole, ends[entry ^ 1].end, ends[partner[entry ^ 1]].end);
        }
    }
    return joined;
}

cv::Point2d tipAfter(const Track& track, const EdgeMap& map) {
    const TrackEnd last = lastEndOf(track, map);
    const double width = last.end.width;
    const cv::Point2d ahead = last.end.outward;
    const auto at = [&](double distance) { return track.back().centre + ahead * distance; };
    const double level = 0.5 * centreValue(track, map);
    const double limit = 3 * width + 40;
    const double reach = distanceToLevel(map, at(0), ahead, level, limit);
    if (reach < 1.5 * width + 4)
        return at(reach);
    if (reach >= limit)
        return at(width / 2 + 2);
    // The fibre ends under another, unless a stub of its width sticks out beyond that.
    const cv::Point2d stub = at(reach - width / 3 - 2);
    const cv::Point2d across(-ahead.y, ahead.x);
    const double stubWidth =
        distanceToLevel(map, stub, across, level, 2 * width) + distanceToLevel(map, stub, -across, level, 2 * width);
    return at(std::abs(stubWidth - width) < 0.4 * width + 2 ? reach : std::min(reach / 2, 12 + width / 2));
}

} // namespace gyxel::measure
