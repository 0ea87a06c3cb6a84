#include "core/operator/declare.h"
#include "core/operator/tile.h"
#include "operators/common/columns.h"
#include "operators/common/directions.h"
#include "operators/measure/edge_tracing/edge_fibres.h"
#include "operators/measure/family.h"
#include "operators/measure/fibres/bands.h"
#include "operators/measure/fibres/edges.h"
#include "operators/measure/volume_fibres/solid_fibres.h"
#include "operators/skeleton/volume_graph/solid_gyxels.h"

#include <opencv2/core.hpp>

namespace gyxel::measure {
namespace {

template <class Fibre>
Table fibreTable(const std::vector<Fibre>& fibres, const Calibration& calibration) {
    const auto ofShape = [](auto measure) { return [measure](const Fibre& fibre) { return fibre.shape.*measure; }; };
    std::vector<Column> columns{
        countingColumn("fibre", fibres.size(), ColumnRole::BranchKey),
        columnOf("length", fibres, ofShape(&LineShape::length), calibration.unit),
        columnOf("width", fibres, &Fibre::width, calibration.unit),
        columnOf("curl", fibres, ofShape(&LineShape::curl)),
        columnOf("curvature", fibres, ofShape(&LineShape::curvature), "1/" + calibration.unit),
        columnOf("orientation", fibres, ofShape(&LineShape::orientation), "°", ColumnRole::Angle),
        columnOf("crossings", fibres, &Fibre::crossings),
        columnOf("touches_border", fibres, &Fibre::touchesBorder),
    };
    if constexpr (std::is_same_v<Fibre, SolidFibre>) {
        columns.push_back(columnOf("azimuth", fibres, ofShape(&LineShape::orientation), "°", ColumnRole::Angle));
        columns.push_back(columnOf("elevation", fibres, ofShape(&CurveShape::elevation), "°"));
        for (const TensorCell& cell : tensorCells)
            columns.push_back(columnOf(cell.name, fibres,
                                       [&](const Fibre& fibre) { return fibre.shape.tensor(cell.row, cell.column); }));
    }
    columns.push_back(unitColumn(calibration, fibres.size()));
    return Table(std::move(columns));
}

template <class Fibre>
Table localWidthTable(const std::vector<Fibre>& fibres, const Calibration& calibration) {
    decltype(Fibre::localWidths) rows;
    using Row = typename decltype(rows)::value_type;
    Column::Integers numbers;
    for (int fibre = 0; fibre < std::ssize(fibres); ++fibre) {
        rows.insert(rows.end(), fibres[fibre].localWidths.begin(), fibres[fibre].localWidths.end());
        numbers.resize(rows.size(), fibre + 1);
    }
    const std::string& unit = calibration.unit;
    std::vector<Column> columns{
        {"fibre", std::move(numbers), ColumnRole::Index},
        columnOf("position", rows, &Row::position, unit),
        columnOf(
            "x", rows, [](const Row& row) { return row.centre.x; }, unit, ColumnRole::X),
        columnOf(
            "y", rows, [](const Row& row) { return row.centre.y; }, unit, ColumnRole::Y),
    };
    if constexpr (std::is_same_v<Fibre, SolidFibre>)
        columns.push_back(columnOf("z", rows, [](const Row& row) { return row.centre.z; }, unit, ColumnRole::Z));
    columns.insert(columns.end(), {columnOf("width", rows, &Row::width, unit),
                                   columnOf("length", rows, &Row::length, unit), unitColumn(calibration, rows.size())});
    return Table(std::move(columns));
}

FibreLimits fibreLimitsOf(const Call& call) {
    return {call.real("min_length"), call.real("min_aspect"), call.real("max_bend")};
}

enum class Tracing { Mask, Edges, Automatic };
constexpr Choice<Tracing> tracings[]{{"mask", Tracing::Mask}, {"edges", Tracing::Edges}, {"auto", Tracing::Automatic}};

std::vector<TracedFibre> fibresOfMask(Call& call, const FibreLimits& limits, Progress& progress) {
    auto fibres = traceFibres(call.pixels(), call.image().calibration().pixelSize(), limits, progress);
    if (call.has(1))
        std::erase_if(
            fibres, [&](const TracedFibre& fibre) { return edgeDrop(fibre, call.pixels(1)) < call.real("min_edge"); });
    return fibres;
}

std::vector<Value> fibreResults(const std::vector<TracedFibre>& fibres, const cv::Mat& labels, const Image& mask) {
    return results(fibreTable(fibres, mask.calibration()), fibreGraph(fibres, mask.size()), Image::labels(labels),
                   localWidthTable(fibres, mask.calibration()));
}

std::vector<Value> runFibres(Call& call) {
    const Image& mask = call.image();
    const FibreLimits limits = fibreLimitsOf(call);
    if (call.has(1))
        call.requireSameSize(0, 1);
    else if (call.choice("tracing", tracings) == Tracing::Edges)
        call.warn(
            "There is no contrast image to find edges in, so the mask was traced. Give one, or set tracing=mask.");
    const Tracing tracing = call.has(1) ? call.choice("tracing", tracings) : Tracing::Mask;
    Progress first(call.progress(), 0, tracing == Tracing::Mask ? 1 : 0.2);
    const auto byMask = tracing == Tracing::Edges ? std::vector<TracedFibre>() : fibresOfMask(call, limits, first);
    const std::optional<bool> wasMaskEnough = recalled<bool>(call, "mask is enough");
    if (tracing != Tracing::Mask && wasMaskEnough != true) {
        Progress second(call.progress(), 0.2, 1);
        const EdgeLimits edgeLimits{call.real("min_edge"), call.isAuto("min_contrast") ? 0 : call.real("min_contrast")};
        const auto byEdges = traceFibresByEdges(call.pixels(1), mask.pixels(), mask.calibration().pixelSize(), limits,
                                                edgeLimits, second);
        // Where both would do, the mask is better at forks, beads and sharp bends.
        const auto isEnough = [&] { return isMaskEnough(byMask, byEdges, mask.size(), !call.isAuto("min_contrast")); };
        if (tracing == Tracing::Edges || !foundOnce(call, "mask is enough", isEnough)) {
            if (tracing == Tracing::Automatic)
                call.note("The mask does not show the fibres one by one, so they were traced by their edges.");
            return fibreResults(byEdges, paintLayeredBands(byEdges, mask.size(), call.progress()), mask);
        }
    }
    return fibreResults(byMask, paintFibreBands(byMask, mask.pixels(), call.progress()), mask);
}

std::vector<Value> runSolidFibres(Call& call) {
    if (call.choice("tracing", tracings) == Tracing::Edges)
        call.warn("Edges are traced only in a plane, so the mask was traced. Set tracing=mask.");
    const Voxels mask(call.image());
    const Calibration& calibration = call.image().calibration();
    Progress tracing(call.progress(), 0, 0.85);
    Progress painting(call.progress(), 0.85, 1);
    const std::vector<SolidFibre> fibres = traceSolidFibres(mask, calibration, fibreLimitsOf(call), tracing);
    Graph graph{.size = call.image().size(), .axes = call.image().axes(), .calibration = calibration};
    for (const SolidFibre& fibre : fibres)
        addCentreLine(graph, fibre.centreLine);
    Voxels labels = skeleton::solidGyxels(graph, 0, painting);
    for (int z = 0; z < mask.extent().depth; ++z)
        labels.slice(z).setTo(0, ~mask.slice(z));
    if (2 * nonZeroCount(labels) < nonZeroCount(mask))
        call.warn("Less than half of the mask belongs to the traced fibres; the rest is too short, flat or clumped. "
                  "Check the mask, or lower the least length and aspect.");
    return results(fibreTable(fibres, calibration), std::move(graph), labels.toImage(Kind::Labels),
                   localWidthTable(fibres, calibration));
}

} // namespace

void declareFibres(Registry& registry) {
    using namespace parameters;
    registry.add({
        .id = "fibres",
        .title = "Trace fibres",
        .help = "Traces each fibre through its crossings, and measures its length, width, curl, curvature and "
                "orientation. The length runs from tip to tip, and the width is measured away from the crossings. A "
                "fibre that ends in another is measured up to the centre line of the other. Branch i of the graph is "
                "row i of the table. The labels show each fibre as a band of its measured width. The local widths are "
                "its cross-sections, about one for each pixel of its length. In a volume only the mask is traced, and "
                "each fibre also has an azimuth, an elevation and an orientation tensor.",
        .source = "Thiel 1994, §8.4.3; curl after Page, Seth, Jordan and Barbe 1985",
        .aliases = {"DiameterJ", "Ridge Detection", "Analyze Skeleton", "fibers"},
        .inputs = {ports::mask("mask"), ports::grey("contrast").optional()},
        .parameters =
            {real("min_length", 5, inPixels).atLeast(0).slider(0, 200).about("The minimum length, in pixels."),
             real("min_aspect", 2).atLeast(0).slider(0, 20).about("The minimum of length divided by width."),
             real("max_bend", 45, inDegrees)
                 .between(0, 90)
                 .slider(0, 90)
                 .about("The greatest angle by which a fibre may turn in a crossing, in degrees."),
             real("min_edge", 0.3)
                 .between(0, 1)
                 .slider(0, 1)
                 .about("Used with a contrast image that is 0 on the background. A fibre is kept only if the "
                        "contrast falls by this fraction across both of its edges. If it is traced by its edges, they "
                        "must have this fraction of the typical strength."),
             choice("tracing", tracings)
                 .about(
                     "mask follows the skeleton of the mask. edges follows pairs of edges in the contrast image, and "
                     "separates fibres that overlap or touch. auto takes the mask if both give the same widths."),
             real("min_contrast", 0, inGreyLevels)
                 .automatic()
                 .slider(0, 255)
                 .about("The least contrast of a fibre that is traced by its edges; auto keeps all that stand out of "
                        "the noise.")},
        .outputs = {ports::table("fibres").rowsOf("graph"), ports::graph("graph"), ports::labels("labels"),
                    ports::table("local_widths")},
        .run = runFibres,
        .runOnVolume = runSolidFibres,
        .tiling = tiles::reach(2)
                      .withContext(256)
                      .numbering({"fibres", {{"fibre", "labels"}}})
                      .numbering({"local_widths", {{"fibre", "labels"}}})
                      .judgingWhole(),
    });
}

} // namespace gyxel::measure
