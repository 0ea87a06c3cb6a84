#include "operators/measure/volume_fibres/fibre_pieces.h"

#include "operators/common/quantile.h"
#include "operators/distance/volume_maps/each_plane.h"
#include "operators/skeleton/graph/branch_measures.h"

#include <algorithm>
#include <numeric>
#include <span>

namespace gyxel::measure {
namespace {

/// The width of a section over that of its ball. It is greater where the cut runs through two fibres.
double flatnessOf(const FibreSection& section) {
    return section.width / (2 * section.ballRadius + 0.5);
}

std::vector<FibreSection> sectionsAlong(const Graph& graph, const Branch& branch, const MaskProbe& mask) {
    const auto pointAt = [&](int i) {
        return mask.pointOf(
            graph.vertices[branch.vertices[std::clamp(i, 0, static_cast<int>(branch.vertices.size()) - 1)]]);
    };
    std::vector<FibreSection> sections;
    for (int i = 0; i < std::ssize(branch.vertices); ++i) {
        const double radius = graph.vertices[branch.vertices[i]].radius;
        const int reach = std::max(4, cvRound(std::min(radius, 1000.0)));
        sections.push_back(mask.sectionAt(pointAt(i), unitVector(pointAt(i + reach) - pointAt(i - reach)), radius));
    }
    return sections;
}

double lengthThrough(std::span<const FibreSection> sections) {
    double length = 0;
    for (std::size_t i = 1; i < sections.size(); ++i)
        length += cv::norm(sections[i].centre - sections[i - 1].centre);
    return length;
}

/// Drops the sections at the front of `sections` that a crossing or a tip disturbs.
void trimFront(std::vector<FibreSection>& sections, const PieceEnd& end, double nodeRadius, double typicalRadius) {
    const auto fromNode = [&](const FibreSection& section) { return cv::norm(section.centre - end.at); };
    if (!end.isFree)
        sections.erase(sections.begin(), std::ranges::find_if(sections, [&](const FibreSection& section) {
                           return fromNode(section) > nodeRadius;
                       }));
    const auto first = std::ranges::find_if(sections, [&](const FibreSection& section) {
        return section.isClean && (!end.isFree || section.ballRadius >= 0.75 * typicalRadius);
    });
    if (first != sections.end() && fromNode(*first) <= (end.isFree ? 6 : 16) * typicalRadius)
        sections.erase(sections.begin(), first);
}

/// Points from further in to the first section.
cv::Point3d outwardAtFront(const std::vector<FibreSection>& sections, double width) {
    const cv::Point3d front = sections.front().centre;
    const auto far = std::ranges::find_if(sections.begin(), sections.end() - 1, [&](const FibreSection& section) {
        return cv::norm(section.centre - front) >= std::max(1.5 * width, 8.0);
    });
    return unitVector(front - far->centre);
}

void finishPiece(FibrePiece& piece, const Graph& graph) {
    std::vector<FibreSection>& sections = piece.sections;
    std::vector<double> radii(sections.size());
    std::ranges::transform(sections, radii.begin(), &FibreSection::ballRadius);
    const double radius = rankedValue(radii);
    piece.branchLength = lengthThrough(sections);
    piece.meetsBorder = std::ranges::any_of(sections, &FibreSection::meetsBorder);
    for (int end = 0; end < 2 && !piece.isRing; ++end) {
        trimFront(sections, piece.ends[end], graph.vertices[piece.ends[end].node].radius, radius);
        std::ranges::reverse(sections);
    }
    piece.isClean = std::ranges::any_of(sections, &FibreSection::isClean);
    const bool standsAlone = piece.ends[0].isFree && piece.ends[1].isFree;
    const double shortest = standsAlone ? 1 : std::max((piece.isClean ? 1.5 : 3) * radius, 3.0);
    if (lengthThrough(sections) < shortest)
        return sections.clear();

    std::vector<cv::Point3d> centres(sections.size());
    std::ranges::transform(sections, centres.begin(), &FibreSection::centre);
    centres = skeleton::blurredPath(std::move(centres), 6);
    for (std::size_t i = 0; i < sections.size(); ++i)
        sections[i].centre = centres[i];
    piece.width = typicalWidth(sections);
    for (PieceEnd& end : piece.ends) {
        end.at = sections.front().centre;
        end.outward = outwardAtFront(sections, piece.width);
        std::ranges::reverse(sections);
    }
}

} // namespace

double typicalWidth(const std::vector<FibreSection>& sections) {
    const bool hasClean = std::ranges::any_of(sections, &FibreSection::isClean);
    std::vector<double> widths;
    for (const FibreSection& section : sections) {
        if (section.isClean || !hasClean)
            widths.push_back(hasClean ? section.width : 2 * section.ballRadius);
    }
    const double median = rankedValue(widths);
    std::erase_if(widths, [&](double width) { return std::abs(width - median) > 0.25 * median + 1; });
    return std::accumulate(widths.begin(), widths.end(), 0.0) / static_cast<double>(widths.size());
}

std::vector<FibrePiece> piecesOf(const Graph& graph, const MaskProbe& mask, Progress& progress) {
    std::vector<FibrePiece> pieces(graph.branches.size());
    distance::forEachPlane(static_cast<int>(pieces.size()), progress,
                           [&](int i) { pieces[i].sections = sectionsAlong(graph, graph.branches[i], mask); });
    std::vector<double> flatnesses;
    for (const FibrePiece& piece : pieces) {
        for (const FibreSection& section : piece.sections) {
            if (section.isClosed)
                flatnesses.push_back(flatnessOf(section));
        }
    }
    const double usualFlatness = rankedValue(std::move(flatnesses));
    const std::vector<int> degrees = skeleton::vertexDegrees(graph);
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        progress.check();
        FibrePiece& piece = pieces[i];
        const std::vector<int>& chain = graph.branches[i].vertices;
        for (std::size_t k = 0; k < chain.size(); ++k) {
            FibreSection& section = piece.sections[k];
            section.isClean =
                section.isClosed && flatnessOf(section) <= usualFlatness * (1.1 + 0.3 / section.ballRadius);
            if (!section.isClean)
                section.centre = mask.pointOf(graph.vertices[chain[k]]);
        }
        for (const int end : {0, 1}) {
            const int node = end == 0 ? chain.front() : chain.back();
            piece.ends[end] = {.at = mask.pointOf(graph.vertices[node]), .node = node, .isFree = degrees[node] < 2};
        }
        piece.isRing = chain.front() == chain.back() && degrees[chain.front()] == 2;
        finishPiece(piece, graph);
    }
    return pieces;
}

} // namespace gyxel::measure
