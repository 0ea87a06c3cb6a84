#include "operators/measure/split/pieces.h"

#include "operators/common/disjoint_sets.h"
#include "operators/common/lines.h"
#include "operators/common/runs.h"

#include <opencv2/core.hpp>

#include <cmath>

namespace gyxel::measure {
namespace {

/// The outlines, divided into arcs at the ends of the chords. Arc 2c starts at the start of chord c, and arc 2c + 1 at
/// its end. A loop that no chord touches is one arc, with a higher number.
struct Arcs {
    std::vector<int> ofPoint;
    /// Arcs that bound the same piece.
    DisjointSets joined;
};

Arcs findArcs(const Outlines& outlines, const std::vector<Chord>& chords) {
    const auto pointOf = [&](int end) { return end % 2 == 0 ? chords[end / 2].from : chords[end / 2].to; };
    // Chords that share a point are ordered by angle, starting with the one that points most backward.
    const auto sweep = [&](int end) {
        const int point = pointOf(end);
        const Loop& loop = outlines.loopOf(point);
        const cv::Point2f ahead = outlines.points[loop.after(point, 1)] - outlines.points[loop.after(point, -1)];
        const cv::Point2f across = outlines.points[pointOf(end ^ 1)] - outlines.points[point];
        return std::atan2(ahead.ddot(across), leftTurn(ahead, across));
    };
    std::vector<int> ends(chords.size() * 2);
    std::iota(ends.begin(), ends.end(), 0);
    std::ranges::sort(ends, [&](int a, int b) {
        return pointOf(a) != pointOf(b) ? pointOf(a) < pointOf(b) : std::pair(sweep(a), a) < std::pair(sweep(b), b);
    });

    Arcs arcs{std::vector<int>(outlines.points.size()), DisjointSets(ends.size() + outlines.loops.size())};
    auto next = ends.begin();
    auto wholeLoop = static_cast<int>(ends.size());
    for (const Loop& loop : outlines.loops) {
        const int stop = loop.first + loop.count;
        const auto last = std::find_if(next, ends.end(), [&](int end) { return pointOf(end) >= stop; });
        int arc = next == last ? wholeLoop++ : *std::prev(last);
        int point = loop.first;
        for (; next != last; ++next) {
            std::fill(arcs.ofPoint.begin() + point, arcs.ofPoint.begin() + pointOf(*next), arc);
            // The boundary of the piece follows the chord, and continues from its other end.
            arcs.joined.unite(arc, *next ^ 1);
            point = pointOf(*next);
            arc = *next;
        }
        std::fill(arcs.ofPoint.begin() + point, arcs.ofPoint.begin() + stop, arc);
    }
    return arcs;
}

struct RowCrossing {
    float x = 0;
    int arcToTheRight = 0;
};

/// The crossings of each row from left to right, indexed by `rowStart`.
std::vector<RowCrossing> crossRows(const Outlines& outlines, const std::vector<Chord>& chords,
                                   std::vector<int>& rowStart, Progress& progress) {
    const auto forEachCrossing = [&](auto visit) {
        for (int c = 0; c < std::ssize(chords); ++c) {
            const cv::Point2d a = outlines.points[chords[c].from];
            const cv::Point2d b = outlines.points[chords[c].to];
            for (int y = cvCeil(std::min(a.y, b.y)); y < std::max(a.y, b.y); ++y) {
                auto x = static_cast<float>(a.x + (y - a.y) * (b.x - a.x) / (b.y - a.y));
                if (x == std::floor(x) && 2 * y > a.y + b.y)
                    x = std::nextafter(x, HUGE_VALF);
                visit(y, RowCrossing{x, a.y < b.y ? 2 * c + 1 : 2 * c});
            }
        }
    };
    forEachCrossing([&](int y, RowCrossing) { ++rowStart[y]; });
    std::partial_sum(rowStart.begin(), rowStart.end(), rowStart.begin());
    std::vector<RowCrossing> crossings(rowStart.back());
    forEachCrossing([&](int y, RowCrossing crossing) { crossings[--rowStart[y]] = crossing; });
    forEachLine(static_cast<int>(rowStart.size()) - 1, progress, [&](int y) {
        std::ranges::sort(crossings.begin() + rowStart[y], crossings.begin() + rowStart[y + 1], {}, &RowCrossing::x);
    });
    return crossings;
}

} // namespace

Pieces cutIntoPieces(const Outlines& outlines, const std::vector<Chord>& chords, Progress& progress) {
    Arcs arcs = findArcs(outlines, chords);
    std::vector<int> crossingStart(outlines.rowStart.size());
    const std::vector<RowCrossing> crossings = crossRows(outlines, chords, crossingStart, progress);

    Pieces pieces;
    pieces.runs.reserve(outlines.runs.size() + crossings.size());
    pieces.rowStart.push_back(0);
    for (std::size_t y = 0; y + 1 < outlines.rowStart.size(); ++y) {
        int crossing = crossingStart[y];
        for (int i = outlines.rowStart[y]; i < outlines.rowStart[y + 1]; ++i) {
            const OutlinedRun& run = outlines.runs[i];
            PieceRun open{run.begin, run.begin, arcs.ofPoint[run.leftPoint]};
            // Joining the arcs that face each other along a row assigns each hole to the piece around it.
            const auto close = [&](int end, int facingArc) {
                arcs.joined.unite(open.piece, facingArc);
                open.end = end;
                if (open.end > open.begin)
                    pieces.runs.push_back(open);
            };
            for (; crossing < crossingStart[y + 1] && crossings[crossing].x < static_cast<float>(run.end); ++crossing) {
                const auto [x, arc] = crossings[crossing];
                close(std::max(cvCeil(x), open.begin), arc ^ 1);
                open = {open.end, open.end, arc};
            }
            close(run.end, arcs.ofPoint[run.rightPoint]);
        }
        pieces.rowStart.push_back(static_cast<int>(pieces.runs.size()));
    }

    std::vector<int> numbers(chords.size() * 2 + outlines.loops.size(), -1);
    const auto numberOf = [&](int arc) {
        int& number = numbers[arcs.joined.find(arc)];
        if (number < 0)
            number = pieces.count++;
        return number;
    };
    for (PieceRun& run : pieces.runs)
        run.piece = numberOf(run.piece);
    for (int c = 0; c < std::ssize(chords); ++c)
        pieces.sides.push_back({numberOf(2 * c), numberOf(2 * c + 1)});
    std::vector<int> pointsOfArc(numbers.size());
    for (const int arc : arcs.ofPoint)
        ++pointsOfArc[arc];
    pieces.outlinePoints.resize(pieces.count);
    for (int arc = 0; arc < std::ssize(pointsOfArc); ++arc) {
        if (const int piece = numbers[arcs.joined.find(arc)]; piece >= 0)
            pieces.outlinePoints[piece] += pointsOfArc[arc];
    }
    return pieces;
}

Pieces piecesOf(const cv::Mat& labels, int highest) {
    Pieces pieces{.count = highest + 1, .rowStart = {0}};
    for (int y = 0; y < labels.rows; ++y) {
        const int* row = labels.ptr<int>(y);
        forEachObjectRun(row, labels.cols,
                         [&](int begin, int end) { pieces.runs.push_back({begin, end, row[begin]}); });
        pieces.rowStart.push_back(static_cast<int>(pieces.runs.size()));
    }
    return pieces;
}

} // namespace gyxel::measure
