#include "core/operator/declare.h"
#include "operators/common/columns.h"
#include "operators/measure/family.h"
#include "operators/measure/fibres/bands.h"
#include "operators/measure/fibres/edges.h"

namespace gyxel::measure {
namespace {

Table fibreTable(const std::vector<TracedFibre>& fibres, const Calibration& calibration) {
    const auto ofShape = [](double LineShape::* measure) {
        return [measure](const TracedFibre& fibre) { return fibre.shape.*measure; };
    };
    return Table({
        countingColumn("fibre", fibres.size(), ColumnRole::BranchKey),
        columnOf("length", fibres, ofShape(&LineShape::length), calibration.unit),
        columnOf("width", fibres, &TracedFibre::width, calibration.unit),
        columnOf("curl", fibres, ofShape(&LineShape::curl)),
        columnOf("curvature", fibres, ofShape(&LineShape::curvature), "1/" + calibration.unit),
        columnOf("orientation", fibres, ofShape(&LineShape::orientation), "°", ColumnRole::Angle),
        columnOf("crossings", fibres, &TracedFibre::crossings),
        columnOf("touches_border", fibres, &TracedFibre::touchesBorder),
        unitColumn(calibration, fibres.size()),
    });
}

Table localWidthTable(const std::vector<TracedFibre>& fibres, const Calibration& calibration) {
    std::vector<LocalWidth> rows;
    Column::Integers numbers;
    for (int fibre = 0; fibre < std::ssize(fibres); ++fibre) {
        rows.insert(rows.end(), fibres[fibre].localWidths.begin(), fibres[fibre].localWidths.end());
        numbers.resize(rows.size(), fibre + 1);
    }
    const auto x = [](const LocalWidth& local) { return local.centre.x; };
    const auto y = [](const LocalWidth& local) { return local.centre.y; };
    return Table({
        {"fibre", std::move(numbers), ColumnRole::Index},
        columnOf("position", rows, &LocalWidth::position, calibration.unit),
        columnOf("x", rows, x, calibration.unit, ColumnRole::X),
        columnOf("y", rows, y, calibration.unit, ColumnRole::Y),
        columnOf("width", rows, &LocalWidth::width, calibration.unit),
        columnOf("length", rows, &LocalWidth::length, calibration.unit),
        unitColumn(calibration, rows.size()),
    });
}

std::vector<Value> runFibres(Call& call) {
    const Calibration& calibration = call.image().calibration();
    const FibreLimits limits{call.real("min_length"), call.real("min_aspect"), call.real("max_bend")};
    if (call.has(1))
        call.requireSameSize(0, 1);
    auto fibres = traceFibres(call.pixels(), calibration.pixelSize(), limits, call.progress());
    if (call.has(1))
        std::erase_if(
            fibres, [&](const TracedFibre& fibre) { return edgeDrop(fibre, call.pixels(1)) < call.real("min_edge"); });
    return results(fibreTable(fibres, calibration), fibreGraph(fibres, call.image().size()),
                   Image::labels(paintFibreBands(fibres, call.pixels(), call.progress())),
                   localWidthTable(fibres, calibration));
}

} // namespace

void declareFibres(Registry& registry) {
    using parameters::real;
    registry.add({
        .id = "fibres",
        .title = "Trace fibres",
        .help = "Traces each fibre through its crossings, and measures its length, width, curl, curvature and "
                "orientation. The length runs from tip to tip, and the width is measured away from the crossings. A "
                "fibre that ends in another is measured up to the centre line of the other. Branch i of the graph is "
                "row i of the table. The labels show each fibre as a band of its measured width. The local widths are "
                "its cross-sections, about one for each pixel of its length.",
        .source = "Thiel 1994, §8.4.3; curl after Page, Seth, Jordan and Barbe 1985",
        .aliases = {"DiameterJ", "Ridge Detection", "Analyze Skeleton", "fibers"},
        .inputs = {ports::mask("mask"), ports::grey("contrast").optional()},
        .parameters = {real("min_length", 5).atLeast(0).slider(0, 200).about("The minimum length, in pixels."),
                       real("min_aspect", 2).atLeast(0).slider(0, 20).about("The minimum of length divided by width."),
                       real("max_bend", 45)
                           .between(0, 90)
                           .slider(0, 90)
                           .about("The greatest angle by which a fibre may turn in a crossing, in degrees."),
                       real("min_edge", 0.3)
                           .between(0, 1)
                           .slider(0, 1)
                           .about("Used with a contrast image that is 0 on the background. A fibre is kept only if the "
                                  "contrast falls by this fraction across both of its edges.")},
        .outputs = {ports::table("fibres").rowsOf("graph"), ports::graph("graph"), ports::labels("labels"),
                    ports::table("local_widths")},
        .run = runFibres,
    });
}

} // namespace gyxel::measure
