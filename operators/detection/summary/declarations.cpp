#include "core/operator/declare.h"
#include "operators/common/columns.h"
#include "operators/common/directions.h"
#include "operators/common/joined_slices.h"
#include "operators/common/label.h"
#include "operators/common/label_areas.h"
#include "operators/common/region.h"
#include "operators/common/tile_masks.h"
#include "operators/detection/family.h"
#include "operators/detection/summary/summary.h"

#include <opencv2/core.hpp>

#include <cmath>

namespace gyxel::detection {
namespace {

/// The cells of `column` in the rows of the call's page.
std::vector<WeightedValue> cellsOnPage(const Call& call, const Table& table, const Column& column) {
    const Column* weights = call.text("weight").empty() ? nullptr : &table.column(call.text("weight"));
    if (!column.isNumeric() || (weights && !weights->isNumeric()))
        throw Error("the column holds text; name a column of numbers");
    if (call.isOnVolume() && table.find("slice"))
        throw Error("the table describes single slices, and the labels a volume; run as_pages on the image first");
    const Column* pages = call.page().axes ? table.find("page") : nullptr;
    std::vector<WeightedValue> cells;
    int page = call.page().index;
    if (call.isOnVolume())
        page = call.page().axes->withoutSlices().pageAt(call.page().axes->positionOf(page));
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        if (!pages || pages->number(row) == page + 1)
            cells.push_back({column.number(row), weights ? weights->number(row) : 1});
    }
    return cells;
}

/// Of the rows of the call's volume. Not set unless the table has orientation tensors.
std::optional<cv::Matx33d> meanTensor(const Call& call, const Table& table) {
    cv::Matx33d tensor;
    for (const TensorCell& cell : tensorCells) {
        if (!table.find(cell.name))
            return std::nullopt;
        double sum = 0;
        double weight = 0;
        for (const WeightedValue& each : cellsOnPage(call, table, table.column(cell.name))) {
            sum += each.value * each.weight;
            weight += each.weight;
        }
        tensor(cell.row, cell.column) = tensor(cell.column, cell.row) = sum / weight;
    }
    return tensor;
}

/// `looked` and `areas` count pixels.
Table summaryTable(Call& call, double looked, const Column::Integers& areas) {
    const Calibration& calibration = call.image().calibration();
    const double pixelArea = calibration.pixelSize().area() * (call.isOnVolume() ? calibration.voxelSize().z : 1);
    const std::string areaUnit = calibration.unit + (call.isOnVolume() ? "³" : "²");
    const std::string size = call.isOnVolume() ? "volume" : "area";
    std::vector<WeightedValue> sizes;
    double covered = 0;
    for (const std::int64_t pixels : areas) {
        covered += static_cast<double>(pixels);
        sizes.push_back({static_cast<double>(pixels) * pixelArea});
    }
    const Column* measured =
        call.has(2) ? &call.table(2).column(call.text("column") == "area" ? size : call.text("column")) : nullptr;
    if (measured)
        sizes = cellsOnPage(call, call.table(2), *measured);
    const auto real = [](std::string name, double value, std::string unit) {
        return Column{std::move(name), Column::Reals{value}, ColumnRole::None, std::move(unit)};
    };
    std::vector<Column> columns{{"count", Column::Integers{std::ssize(sizes)}},
                                real("sample_" + size, looked * pixelArea, areaUnit),
                                real("covered", looked > 0 ? covered / looked : NAN, ""),
                                real("median_" + (measured ? measured->name : size), weightedMedian(sizes),
                                     measured ? measured->unit : areaUnit),
                                unitColumn(calibration, 1),
                                {"warning", Column::Texts(1), ColumnRole::Warnings}};
    if (const auto tensor = call.has(2) ? meanTensor(call, call.table(2)) : std::nullopt) {
        const std::vector<Column> orientation = orientationColumns(*tensor);
        columns.insert(columns.end() - 2, orientation.begin(), orientation.end());
    }
    return Table(std::move(columns));
}

std::vector<Value> runSummarizeObjects(Call& call) {
    const cv::Mat region = regionMask(call, 1);
    const cv::Mat labels = asLabels(call.pixels(), {VoxelConnectivity::TwentySix, sliceCountOf(call)}, call.progress());
    Column::Integers areas;
    for (const auto& [label, pixels] : labelAreas(labels, region))
        areas.push_back(pixels);
    return results(
        summaryTable(call, region.empty() ? static_cast<double>(labels.total()) : cv::countNonZero(region), areas));
}

std::vector<Table> summaryOfCore(Call& call, const std::vector<Value>& /*results*/) {
    const cv::Mat region = joinedRegion(call, 1);
    Column::Integers labels;
    Column::Integers areas;
    for (const auto& [label, pixels] : labelAreas(Voxels(call.image()).joined(), region)) {
        labels.push_back(label);
        areas.push_back(pixels);
    }
    return {Table({{"looked", Column::Integers{cv::countNonZero(coreWithin(call, region))}}}),
            Table({{"label", labels, ColumnRole::ObjectKey}, {"pixels", areas}})};
}

std::vector<Table> summaryOfTiles(Call& call, const std::vector<Table>& parts) {
    return {summaryTable(call, totalOf(parts[0].column("looked")),
                         std::get<Column::Integers>(parts[1].column("pixels").cells))};
}

} // namespace

void declareSummary(Registry& registry) {
    registry.add({
        .id = "summarize_objects",
        .help =
            "Gives one row for each page or volume, also where there is no object: the count, the area that was looked "
            "at, the fraction of it that is covered, and the median size. With a table of the objects, count and size "
            "come from that. In a macro, the column warning holds the macro's warnings about that page.",
        .aliases = {"Summarize", "Count Objects", "Area Fraction"},
        .inputs = {ports::labels("labels"), ports::region("region").optional(), ports::table("table").optional()},
        .parameters =
            {parameters::text("column", "area").about("The column of the table that gives the size."),
             parameters::text("weight", "").about("A column of the table by which each row counts in the median.")},
        .outputs = {ports::table("summary")},
        .run = runSummarizeObjects,
        .runOnVolume = runOnJoinedSlices,
        .tiling = tiles::pointwise().gathered({summaryOfCore, summaryOfTiles}),
    });
}

} // namespace gyxel::detection
