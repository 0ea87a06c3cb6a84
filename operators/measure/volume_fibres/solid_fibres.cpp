#include "operators/measure/volume_fibres/solid_fibres.h"

#include "core/base/limits.h"
#include "operators/common/label.h"
#include "operators/distance/volume_maps/euclidean_volume.h"
#include "operators/measure/fibres/routes.h"
#include "operators/measure/volume_fibres/piece_joins.h"
#include "operators/skeleton/lines/skeleton.h"
#include "operators/skeleton/volume_graph/curve_graph.h"
#include "operators/skeleton/volume_lines/volume_skeleton.h"

#include <climits>
#include <numbers>

namespace gyxel::measure {
namespace {

Graph skeletonOfFibres(const Voxels& mask, cv::Point3d shape, Progress& progress) {
    if (nonZeroCount(mask) == mask.extent().count())
        return {};
    Progress mapping(progress, 0, 0.3);
    Progress thinning(progress, 0.3, 1);
    // A fibre goes on beyond the border, so its centre line should reach it.
    const skeleton::BallVolume map{distance::euclideanMap(mask, Border::Ignore, shape, mapping),
                                   {Metric::parse("euclidean"), {1, shape.y, "px", shape.z}}};
    constexpr auto connectivity = VoxelConnectivity::TwentySix;
    const skeleton::BitVolume line = skeleton::curveSkeleton(map, skeleton::defaultPrune, connectivity, thinning);
    return skeleton::curveGraph(line, map, connectivity, progress).graph;
}

struct SolidAssembly {
    const Graph& graph;
    const MaskProbe& mask;
    const std::vector<FibrePiece>& pieces;
    const PieceJoins& joins;
    double voxelWidth;

    const PieceEnd& endAt(int end) const { return pieces[end / 2].ends[end % 2]; }

    /// Extends an end in a straight line to the edge of the mask, or to the centre line of a fibre that it ends in.
    FibreSection tipBeyond(int end) const {
        const PieceEnd& from = endAt(end);
        const double width = pieces[end / 2].width;
        const Vertex& node = graph.vertices[from.node];
        const double toNode = std::max((mask.pointOf(node) - from.at).dot(from.outward), 0.0);
        const MaskProbe::Ray ray = mask.cast(from.at, from.outward, toNode + 3 * width + 4);
        const cv::Point3d inCap = from.at + from.outward * std::max(ray.length - width / 2, 0.0);
        const bool isOwnCap =
            from.isFree || mask.sectionAt(inCap, from.outward, width / 2).medianRadius <= 0.6 * width + 0.25;
        const bool isTip = ray.meetsBorder || (ray.findsEdge && isOwnCap);
        const double reach = isTip ? ray.length : std::min(ray.length, toNode + (from.isFree ? node.radius : 0));
        return {.centre = from.at + from.outward * reach, .meetsBorder = ray.meetsBorder};
    }

    /// Points of bridges and tips are among the sections, and are not clean.
    std::vector<FibreSection> sectionsAlong(const FibreRoute& route) const {
        const bool isClosed = joins.partner[route.front()] >= 0 || pieces[route.front() / 2].isRing;
        std::vector<FibreSection> sections;
        if (!isClosed)
            sections.push_back(tipBeyond(route.front()));
        for (const int entry : route) {
            const std::vector<FibreSection>& own = pieces[entry / 2].sections;
            if (entry % 2 == 0)
                sections.insert(sections.end(), own.begin(), own.end());
            else
                sections.insert(sections.end(), own.rbegin(), own.rend());
            if (const int next = joins.partner[entry ^ 1]; next >= 0) {
                for (const cv::Point3d point : bridgeOver(endAt(entry ^ 1), endAt(next)))
                    sections.push_back({.centre = point});
            }
        }
        sections.push_back(isClosed ? FibreSection{.centre = sections.front().centre} : tipBeyond(route.back() ^ 1));
        const auto order = [](const FibreSection& end) { return std::tuple(end.centre.z, end.centre.y, end.centre.x); };
        if (order(sections.back()) < order(sections.front()))
            std::ranges::reverse(sections);
        return sections;
    }

    SolidFibre fibreOf(const FibreRoute& route) const {
        SolidFibre fibre;
        std::vector<FibreSection> measured;
        for (const int entry : route) {
            const FibrePiece& piece = pieces[entry / 2];
            measured.insert(measured.end(), piece.sections.begin(), piece.sections.end());
            fibre.crossings += joins.partner[entry] >= 0 && joins.meetsFibre[entry] ? 1 : 0;
            fibre.touchesBorder |= piece.meetsBorder;
        }
        const double width = typicalWidth(measured);
        fibre.width = width * voxelWidth;
        const std::vector<FibreSection> sections = sectionsAlong(route);
        std::vector<cv::Point3d> points;
        double position = 0;
        for (std::size_t i = 0; i < sections.size(); ++i) {
            const FibreSection& section = sections[i];
            points.push_back(section.centre * voxelWidth);
            const double step = i > 0 ? cv::norm(points[i] - points[i - 1]) : 0;
            position += step;
            fibre.centreLine.push_back(mask.vertexAt(section.centre, (section.isClean ? section.width : width) / 2));
            fibre.touchesBorder |= section.meetsBorder;
            if (!section.isClean)
                continue;
            const double halfStep = i > 0 && sections[i - 1].isClean ? step / 2 : 0;
            if (halfStep > 0)
                fibre.localWidths.back().length += halfStep;
            fibre.localWidths.push_back({points[i], section.width * voxelWidth, halfStep, position});
        }
        if (sections.front().centre == sections.back().centre)
            fibre.centreLine.back() = fibre.centreLine.front();
        // At a smaller scale, the steps of the grid would count as bends.
        fibre.shape = shapeOfCurve(points, std::max(20 * voxelWidth, 2 * fibre.width));
        return fibre;
    }
};

} // namespace

std::vector<SolidFibre> traceSolidFibres(const Voxels& mask, const Calibration& calibration, const FibreLimits& limits,
                                         Progress& progress) {
    const Extent extent = mask.extent();
    checkMemory(12 * static_cast<double>(extent.count()), "tracing the fibres of this volume");
    const cv::Point3d shape = voxelShape(calibration);
    Progress filling(progress, 0, 0.1);
    Progress thinning(progress, 0.1, 0.6);
    Progress cutting(progress, 0.6, 0.95);
    const Voxels solid = Voxels::fromJoined(
        areaThreshold(mask.joined(), 0, INT_MAX, {VoxelConnectivity::TwentySix, extent.depth}, filling), extent.depth);
    const Graph graph = skeletonOfFibres(solid, shape, thinning);
    const MaskProbe probe(solid, shape);
    const std::vector<FibrePiece> pieces = piecesOf(graph, probe, cutting);
    const PieceJoins joins =
        joinPieces(pieces, graph.vertices.size(), probe, limits.maxBend * std::numbers::pi / 180, progress);
    const SolidAssembly assembly{graph, probe, pieces, joins, calibration.pixelWidth};
    std::vector<SolidFibre> fibres;
    for (const FibreRoute& route : routesThrough(pieces, joins.partner, joins.isPassed)) {
        progress.check();
        SolidFibre fibre = assembly.fibreOf(route);
        if (fibre.shape.length >= std::max(limits.minLength * calibration.pixelWidth, limits.minAspect * fibre.width))
            fibres.push_back(std::move(fibre));
    }
    std::ranges::stable_sort(fibres, {}, [](const SolidFibre& fibre) {
        const Vertex& tip = fibre.centreLine.front();
        return std::tuple(cvRound(tip.z), cvRound(tip.y), tip.x);
    });
    return fibres;
}

} // namespace gyxel::measure
