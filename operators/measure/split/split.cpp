#include "operators/measure/split/split.h"

#include "core/base/limits.h"
#include "core/values/value_range.h"
#include "operators/common/lines.h"
#include "operators/common/runs.h"
#include "operators/distance/maps/euclidean.h"
#include "operators/measure/split/merging.h"
#include "operators/measure/split/pinholes.h"
#include "operators/measure/split/regions.h"
#include "operators/measure/split/square_pixels.h"

#include <opencv2/imgproc.hpp>

#include <cmath>
#include <numeric>
#include <span>

namespace gyxel::measure {
namespace {

int highestIn(std::span<const int> values) {
    // A count that the compiler knows becomes vector instructions.
    std::array<int, 4> highest{};
    for (; values.size() >= highest.size(); values = values.subspan(highest.size())) {
        for (std::size_t i = 0; i < highest.size(); ++i)
            highest[i] = std::max(highest[i], values[i]);
    }
    for (const int value : values)
        highest[0] = std::max(highest[0], value);
    return std::ranges::max(highest);
}

std::vector<PartShape> shapesOf(const Pieces& pieces, const cv::Mat& squared, const cv::Mat1f& contrast,
                                Progress& progress) {
    std::vector<int> peaks(pieces.runs.size());
    forEachLine(squared.rows, progress, [&](int y) {
        const int* row = squared.ptr<int>(y);
        for (int i = pieces.rowStart[y]; i < pieces.rowStart[y + 1]; ++i) {
            peaks[i] = highestIn({row + pieces.runs[i].begin, row + pieces.runs[i].end});
        }
    });
    std::vector<PartShape> shapes(pieces.count);
    for (int y = 0; y < squared.rows; ++y) {
        for (int i = pieces.rowStart[y]; i < pieces.rowStart[y + 1]; ++i) {
            const PieceRun& run = pieces.runs[i];
            shapes[run.piece].moments += SecondMoments::ofRun(run.begin, run.end, y);
            shapes[run.piece].radius = std::max(shapes[run.piece].radius, std::sqrt(peaks[i]));
            shapes[run.piece].touchesBorder |=
                y == 0 || y + 1 == squared.rows || run.begin == 0 || run.end == squared.cols;
            if (!contrast.empty())
                shapes[run.piece].contrast += std::accumulate(contrast[y] + run.begin, contrast[y] + run.end, 0.0);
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
            fillRun(row, pieces.runs[i].begin, pieces.runs[i].end, labelOfRun[i]);
    });
}

bool isListed(const Neck& neck) {
    if (neck.labels[0] == 0 || neck.from == neck.to)
        return false;
    return neck.cut || neck.depth >= 0.5 || neck.confidence >= 0.1;
}

SplitObjects splitOnGrid(const cv::Mat& mask, const cv::Mat& intensity, double sensitivity, const NeckWeights& weights,
                         Progress& progress) {
    Oversegmentation cut = oversegment(mask, intensity, progress);
    Pieces& pieces = cut.pieces;
    DisjointSets parts(pieces.count);
    std::vector<Neck> necks = mergePieces(cut, weights, sensitivity, parts, progress);
    shareTriangles(pieces, parts, necks);
    removePixels(pieces, cut.pinholes);
    const PartLabels labels = labelParts(pieces, parts);
    // The distance map is 0 on the background, so its memory can hold the labels.
    for (const cv::Point pinhole : cut.pinholes)
        cut.squaredDistances.at<int>(pinhole) = 0;
    paintPieces(pieces, labels.ofRun, cut.squaredDistances, progress);
    for (std::size_t i = 0; i < necks.size(); ++i)
        necks[i].labels = {labels.ofPiece[pieces.sides[i][0]], labels.ofPiece[pieces.sides[i][1]]};
    return {cut.squaredDistances, std::move(necks)};
}

/// Brings the objects of a stretched mask back to its `lines` rows, or columns if it was transposed.
SplitObjects unstretched(SplitObjects objects, int lines, bool isTransposed, Progress& progress) {
    const double stretch = 1.0 * objects.labels.rows / lines;
    cv::Mat sampled = unstretchedLabels(objects.labels, lines);
    if (isTransposed)
        sampled = cv::Mat(sampled.t());
    const Pieces pieces = piecesOf(sampled, static_cast<int>(finiteRange(objects.labels).most));
    DisjointSets parts(pieces.count);
    const PartLabels labels = labelParts(pieces, parts);
    paintPieces(pieces, labels.ofRun, sampled, progress);
    for (Neck& neck : objects.necks) {
        neck.labels = {labels.ofPiece[neck.labels[0]], labels.ofPiece[neck.labels[1]]};
        for (cv::Point2d* end : {&neck.from, &neck.to}) {
            end->y = (end->y + 0.5) / stretch - 0.5;
            if (isTransposed)
                std::swap(end->x, end->y);
        }
    }
    return {sampled, std::move(objects.necks)};
}

} // namespace

std::string_view describe(NeckReason reason) {
    constexpr std::array<std::string_view, 11> words{"narrow neck",
                                                     "facing notches",
                                                     "rounder parts",
                                                     "line in the intensities",
                                                     "neck too wide",
                                                     "no facing notches",
                                                     "parts no rounder",
                                                     "one part too small",
                                                     "one part only links others",
                                                     "sensitivity too low",
                                                     "joined elsewhere"};
    return words.at(static_cast<std::size_t>(reason));
}

Oversegmentation oversegment(const cv::Mat& given, const cv::Mat& intensity, Progress& progress) {
    Oversegmentation cut{findPinholes(given, progress)};
    cv::Mat mask = cut.pinholes.empty() ? given : given.clone();
    for (const cv::Point pinhole : cut.pinholes)
        mask.at<std::uint8_t>(pinhole) = 255;
    cut.outlines = traceOutlines(mask, progress);
    progress.report(0.15);
    cut.chords = findChords(mask, cut.outlines, findNotches(cut.outlines, progress), progress);
    cut.pieces = cutIntoPieces(cut.outlines, cut.chords, progress);
    Progress mapping(progress, 0.5, 0.8);
    cut.squaredDistances = distance::squaredMap(mask, Border::Background, mapping);
    if (!intensity.empty()) {
        cv::Mat values = newPixels(intensity.size(), CV_32F);
        intensity.convertTo(values, CV_32F);
        if (scaleToContrast(values, mask)) {
            cv::GaussianBlur(values, values, {}, 0.8);
            cut.contrast = values;
        }
    }
    cut.shapes = shapesOf(cut.pieces, cut.squaredDistances, cut.contrast, progress);
    return cut;
}

SplitObjects splitObjects(const cv::Mat& mask, cv::Size2d pixel, double sensitivity, Progress& progress,
                          const NeckWeights& weights, const cv::Mat& intensity) {
    const bool isWide = pixel.width > pixel.height;
    const int lines = isWide ? mask.cols : mask.rows;
    const double stretch = std::min({isWide ? pixel.aspectRatio() : 1 / pixel.aspectRatio(), 16.0,
                                     1.0 * maxSide / lines, 1.0 * maxPagePixels / mask.size().area()});
    SplitObjects objects;
    if (stretch < 1.05) {
        objects = splitOnGrid(mask, intensity, sensitivity, weights, progress);
    } else {
        const cv::Mat stretched = stretchedMask(isWide ? mask.t() : mask, cvFloor(lines * stretch + 1e-6), progress);
        cv::Mat values;
        if (!intensity.empty()) {
            intensity.convertTo(values, CV_32F);
            cv::resize(isWide ? cv::Mat(values.t()) : values, values, stretched.size());
        }
        objects = unstretched(splitOnGrid(stretched, values, sensitivity, weights, progress), lines, isWide, progress);
    }
    for (Neck& neck : objects.necks)
        std::ranges::sort(neck.labels);
    std::erase_if(objects.necks, [](const Neck& neck) { return !isListed(neck); });
    std::ranges::stable_sort(objects.necks, {}, [](const Neck& neck) {
        return std::pair(neck.from.y + neck.to.y, neck.from.x + neck.to.x);
    });
    return objects;
}

} // namespace gyxel::measure
