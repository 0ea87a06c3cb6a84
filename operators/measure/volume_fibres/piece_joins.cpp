#include "operators/measure/volume_fibres/piece_joins.h"

#include "operators/common/disjoint_sets.h"

#include <algorithm>
#include <set>

namespace gyxel::measure {
namespace {

/// A way through the skeleton, from the node of one end.
struct SkeletonWay {
    double length = 0;
    int node = 0;
    std::vector<int> pieces;

    bool operator<(const SkeletonWay& other) const {
        return std::pair(length, node) < std::pair(other.length, other.node);
    }
};

struct JoinCandidate {
    double cost = 0;
    int from = 0;
    int to = 0;
    std::vector<int> passed;
};

class PieceNetwork {
public:
    PieceNetwork(const std::vector<FibrePiece>& pieces, std::size_t vertexCount)
        : pieces_(pieces), endsAtNode_(vertexCount) {
        for (int end = 0; end < 2 * std::ssize(pieces); ++end)
            endsAtNode_[endAt(end).node].push_back(end);
    }

    const PieceEnd& endAt(int end) const { return pieces_[end / 2].ends[end % 2]; }

    bool mayGoOn(int end) const { return !pieces_[end / 2].empty() && !pieces_[end / 2].isRing && !endAt(end).isFree; }

    void addCandidates(int from, double maxBend, std::vector<JoinCandidate>& candidates) const {
        for (const SkeletonWay& way : waysFrom(from)) {
            // A sound piece is sooner a part of the fibre than something that it passes.
            const auto skipped = std::ranges::count_if(
                way.pieces, [&](int piece) { return !pieces_[piece].empty() && pieces_[piece].isClean; });
            for (const int to : endsAtNode_[way.node]) {
                if (to <= from || !mayGoOn(to) || std::ranges::count(way.pieces, to / 2) > 0)
                    continue;
                if (const std::optional<double> cost = costOf(from, to, maxBend))
                    candidates.push_back({*cost + 0.3 * static_cast<double>(skipped), from, to, way.pieces});
            }
        }
    }

private:
    /// The shortest ways to the nearest nodes.
    std::vector<SkeletonWay> waysFrom(int end) const {
        constexpr std::size_t mostNodes = 32;
        const double farthest = 12 * pieces_[end / 2].width + 10;
        std::vector<SkeletonWay> ways;
        std::set<SkeletonWay> open{{.node = endAt(end).node}};
        while (!open.empty() && ways.size() < mostNodes) {
            const SkeletonWay way = std::move(open.extract(open.begin()).value());
            if (std::ranges::count(ways, way.node, &SkeletonWay::node) > 0)
                continue;
            ways.push_back(way);
            for (const int entry : endsAtNode_[way.node]) {
                SkeletonWay next{way.length + pieces_[entry / 2].branchLength, endAt(entry ^ 1).node, way.pieces};
                next.pieces.push_back(entry / 2);
                if (entry / 2 != end / 2 && next.length <= farthest && !endAt(entry ^ 1).isFree)
                    open.insert(std::move(next));
            }
        }
        return ways;
    }

    std::optional<double> costOf(int from, int to, double maxBend) const {
        const FibrePiece& first = pieces_[from / 2];
        const FibrePiece& second = pieces_[to / 2];
        const double width = (first.width + second.width) / 2;
        const double turn = std::acos(std::clamp(-endAt(from).outward.dot(endAt(to).outward), -1.0, 1.0));
        // On an arc of a circle, the gap runs along the mean of the two directions.
        const cv::Point3d along = unitVector(endAt(from).outward - endAt(to).outward);
        const cv::Point3d gap = endAt(to).at - endAt(from).at;
        const double offset = cv::norm(gap.cross(along));
        const double widening = std::abs(std::log((first.width + 1) / (second.width + 1)));
        if (turn > maxBend || gap.dot(along) < -width / 2 || offset > 0.6 * width + 1 + 0.1 * cv::norm(gap) ||
            widening > std::log(2))
            return std::nullopt;
        const double doubt = (first.isClean ? 0 : 0.3) + (second.isClean ? 0 : 0.3);
        return turn + (offset + 0.01 * cv::norm(gap)) / width + widening + doubt;
    }

    const std::vector<FibrePiece>& pieces_;
    std::vector<std::vector<int>> endsAtNode_;
};

/// Whether more than two ends of pieces meet in the crossing of each end.
std::vector<bool> endsInCrossings(const std::vector<FibrePiece>& pieces, std::size_t vertexCount) {
    DisjointSets crossings(vertexCount);
    for (const FibrePiece& piece : pieces) {
        if (piece.empty())
            crossings.unite(piece.ends[0].node, piece.ends[1].node);
    }
    std::vector<int> counts(vertexCount);
    for (const FibrePiece& piece : pieces) {
        for (const PieceEnd& end : piece.ends)
            counts[crossings.find(end.node)] += piece.empty() ? 0 : 1;
    }
    std::vector<bool> isInCrossing;
    for (const FibrePiece& piece : pieces) {
        for (const PieceEnd& end : piece.ends)
            isInCrossing.push_back(counts[crossings.find(end.node)] > 2);
    }
    return isInCrossing;
}

} // namespace

std::vector<cv::Point3d> bridgeOver(const PieceEnd& from, const PieceEnd& to) {
    std::vector<cv::Point3d> points;
    for (int step = 1, steps = cvRound(cv::norm(to.at - from.at)); step < steps; ++step)
        points.push_back(pointOnBridge(from, to, static_cast<double>(step) / steps));
    return points;
}

PieceJoins joinPieces(const std::vector<FibrePiece>& pieces, std::size_t vertexCount, const MaskProbe& mask,
                      double maxBend, const Progress& progress) {
    const PieceNetwork network(pieces, vertexCount);
    std::vector<JoinCandidate> candidates;
    for (int end = 0; end < 2 * std::ssize(pieces); ++end) {
        progress.check();
        if (network.mayGoOn(end))
            network.addCandidates(end, maxBend, candidates);
    }
    std::ranges::stable_sort(candidates, {}, &JoinCandidate::cost);

    PieceJoins joins{std::vector<int>(2 * pieces.size(), -1), endsInCrossings(pieces, vertexCount),
                     std::vector<bool>(pieces.size())};
    for (const JoinCandidate& join : candidates) {
        progress.check();
        if (joins.partner[join.from] >= 0 || joins.partner[join.to] >= 0 ||
            std::ranges::any_of(bridgeOver(network.endAt(join.from), network.endAt(join.to)),
                                [&](cv::Point3d point) { return mask.valueAt(point) < 0.1; }))
            continue;
        joins.partner[join.from] = join.to;
        joins.partner[join.to] = join.from;
        for (const int piece : join.passed)
            joins.isPassed[piece] = true;
    }
    return joins;
}

} // namespace gyxel::measure
