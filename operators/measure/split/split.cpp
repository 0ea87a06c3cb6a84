#include "operators/measure/split/split.h"

#include "operators/common/lines.h"
#include "operators/distance/maps/euclidean.h"
#include "operators/measure/split/merging.h"
#include "operators/measure/split/regions.h"

#include <cmath>

namespace gyxel::measure {
namespace {

std::vector<PartShape> shapesOf(const Pieces& pieces, const cv::Mat& squared, Progress& progress) {
    std::vector<int> peaks(pieces.runs.size());
    forEachLine(squared.rows, progress, [&](int y) {
        const int* row = squared.ptr<int>(y);
        for (int i = pieces.rowStart[y]; i < pieces.rowStart[y + 1]; ++i) {
            int peak = 0;
            for (int x = pieces.runs[i].begin; x < pieces.runs[i].end; ++x)
                peak = std::max(peak, row[x]);
            peaks[i] = peak;
        }
    });
    std::vector<PartShape> shapes(pieces.count);
    for (int y = 0; y < squared.rows; ++y) {
        for (int i = pieces.rowStart[y]; i < pieces.rowStart[y + 1]; ++i) {
            const PieceRun& run = pieces.runs[i];
            shapes[run.piece].moments += SecondMoments::ofRun(run.begin, run.end, y);
            shapes[run.piece].radius = std::max(shapes[run.piece].radius, std::sqrt(peaks[i]));
        }
    }
    for (int piece = 0; piece < pieces.count; ++piece)
        shapes[piece].outlinePoints = pieces.outlinePoints[piece];
    return shapes;
}

/// Overwrites the object pixels of `canvas`.
void paintPieces(const Pieces& pieces, const std::vector<int>& labelOfRun, cv::Mat& canvas, Progress& progress) {
    forEachLine(canvas.rows, progress, [&](int y) {
        int* row = canvas.ptr<int>(y);
        for (int i = pieces.rowStart[y]; i < pieces.rowStart[y + 1]; ++i)
            std::fill(row + pieces.runs[i].begin, row + pieces.runs[i].end, labelOfRun[i]);
    });
}

bool isListed(const Neck& neck) {
    if (neck.labels[0] == 0 || neck.from == neck.to)
        return false;
    return neck.cut || neck.depth >= 0.5 || neck.confidence >= 0.03;
}

} // namespace

std::string_view describe(NeckReason reason) {
    constexpr std::array<std::string_view, 10> words{
        "narrow neck",         "facing notches",   "rounder parts",      "neck too wide",
        "no facing notches",   "parts no rounder", "one part too small", "one part only links others",
        "sensitivity too low", "joined elsewhere"};
    return words.at(static_cast<std::size_t>(reason));
}

Oversegmentation oversegment(const cv::Mat& mask, Progress& progress) {
    Oversegmentation cut{traceOutlines(mask, progress)};
    progress.report(0.15);
    cut.chords = findChords(mask, cut.outlines, findNotches(cut.outlines, progress), progress);
    cut.pieces = cutIntoPieces(cut.outlines, cut.chords, progress);
    Progress mapping(progress, 0.5, 0.8);
    cut.squaredDistances = distance::squaredMap(mask, Border::Background, mapping);
    cut.shapes = shapesOf(cut.pieces, cut.squaredDistances, progress);
    return cut;
}

SplitObjects splitObjects(const cv::Mat& mask, double sensitivity, Progress& progress, const NeckWeights& weights) {
    Oversegmentation cut = oversegment(mask, progress);
    Pieces& pieces = cut.pieces;
    DisjointSets parts(pieces.count);
    std::vector<Neck> necks = mergePieces(cut, weights, sensitivity, parts, progress);
    shareTriangles(pieces, parts, necks);
    const PartLabels labels = labelParts(pieces, parts);
    // The distance map is 0 on the background, so its memory can hold the labels.
    paintPieces(pieces, labels.ofRun, cut.squaredDistances, progress);

    for (std::size_t i = 0; i < necks.size(); ++i) {
        necks[i].labels = {labels.ofPiece[pieces.sides[i][0]], labels.ofPiece[pieces.sides[i][1]]};
        std::ranges::sort(necks[i].labels);
    }
    std::erase_if(necks, [](const Neck& neck) { return !isListed(neck); });
    std::ranges::stable_sort(
        necks, {}, [](const Neck& neck) { return std::pair(neck.from.y + neck.to.y, neck.from.x + neck.to.x); });
    return {cut.squaredDistances, std::move(necks)};
}

} // namespace gyxel::measure
