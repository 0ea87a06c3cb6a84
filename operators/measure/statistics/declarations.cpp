#include "core/base/text.h"
#include "core/operator/declare.h"
#include "operators/common/columns.h"
#include "operators/common/joined_slices.h"
#include "operators/measure/family.h"
#include "operators/measure/statistics/axis_summary.h"
#include "operators/measure/statistics/groups.h"
#include "operators/measure/statistics/histogram_table.h"
#include "operators/measure/statistics/pixel_values.h"
#include "operators/measure/statistics/tile_counts.h"
#include "operators/measure/tables/column_access.h"

#include <algorithm>
#include <ranges>

namespace gyxel::measure {
namespace {

constexpr std::array<const char*, 3> colourChannelNames{"red", "green", "blue"};

std::optional<double> realUnlessAuto(const Call& call, std::string_view name) {
    return call.isAuto(name) ? std::nullopt : std::optional(call.real(name));
}

/// The first input if it is a table, or null if it is an image.
const Table* tableInput(const Call& call) {
    const auto refuse = [&]() -> const Table* {
        throw Error("input 'values' is " + describe(call.value(0)) +
                    ", not a table or an image; give a table of measures");
    };
    const auto* table = match(
        call.value(0), [](const Image&) -> const Table* { return nullptr; }, [](const Table& given) { return &given; },
        [&](const Graph&) { return refuse(); }, [&](const Regions&) { return refuse(); },
        [&](const Model&) { return refuse(); });
    if (table && call.has(1))
        throw UsageError(
            "a mask can be used with an image, but not with a table; leave it out, or run select_objects first");
    if (!table && !call.text("column").empty())
        throw UsageError("an image has no column '" + call.text("column") + "'; run measure first, or leave it out");
    return table;
}

std::vector<ValueCount> columnCounts(Call& call, const Column& values, const Column* weights = nullptr) {
    std::vector<ValueCount> rows = finiteRows(values, weights);
    if (rows.size() < values.size())
        call.note("Rows without a number for '" + values.name + "' were left out.");
    return merged(std::move(rows));
}

/// Empty if it is left out.
cv::Mat maskInput(const Call& call) {
    if (!call.has(1))
        return {};
    call.requireSameSize(0, 1);
    return call.pixels(1);
}

std::vector<Value> runOnAllVoxels(Call& call) {
    return as<Image>(call.value(0)) ? runOnJoinedSlices(call) : call.op().run(call);
}

Binning binningOf(const Call& call) {
    Binning binning{.min = realUnlessAuto(call, "min"), .max = realUnlessAuto(call, "max")};
    if (!call.isAuto("bins"))
        binning.count = call.integer("bins");
    if (binning.min && binning.max && *binning.min >= *binning.max)
        throw UsageError("min must be less than max; give a wider range");
    return binning;
}

std::vector<Table> histogramOfTiles(Call& call, const std::vector<Table>& parts) {
    return {histogramTable(binned(gatheredCounts(parts[0]), binningOf(call), 256), {"value"}, false)};
}

std::vector<Value> runHistogram(Call& call) {
    const Binning binning = binningOf(call);
    const Table* table = tableInput(call);
    const std::string weight = call.text("weight");
    if (!table && !weight.empty())
        throw UsageError("weight names a column, so it needs a table; leave it out for an image");
    if (!table)
        return results(histogramTable(binnedPixels(call.pixels(), maskInput(call), binning, 256, call.progress()),
                                      {"value"}, false));

    const std::string name = call.text("column");
    const Column& values = name.empty() ? defaultMeasure(*table) : numericColumn(*table, name);
    if (name.empty())
        call.reading("column", values.name);
    const auto counts = columnCounts(call, values, weight.empty() ? nullptr : &numericColumn(*table, weight));
    return results(withUnitOf(*table, histogramTable(binned(counts, binning, 30), values, !weight.empty())));
}

struct SummaryRow {
    std::string measure;
    SampleSummary summary;
};

std::vector<Column> summaryColumns(Call& call, const std::vector<SummaryRow>& named) {
    std::vector<SampleSummary> rows(named.size());
    std::ranges::transform(named, rows.begin(), &SummaryRow::summary);
    if (std::ranges::any_of(rows, [](const SampleSummary& row) { return row.count < 2; }))
        call.note("Some cells are empty, because sd needs at least two values and the other statistics need one.");
    return {columnOf("measure", named, &SummaryRow::measure), columnOf("count", rows, &SampleSummary::count),
            columnOf("mean", rows, &SampleSummary::mean),     columnOf("sd", rows, &SampleSummary::deviation),
            columnOf("min", rows, &SampleSummary::min),       columnOf("q1", rows, &SampleSummary::lowerQuartile),
            columnOf("median", rows, &SampleSummary::median), columnOf("q3", rows, &SampleSummary::upperQuartile),
            columnOf("max", rows, &SampleSummary::max),       columnOf("sum", rows, &SampleSummary::sum)};
}

std::vector<const Column*> columnsToSummarize(const Call& call, const Table& table,
                                              const std::vector<const Column*>& keys) {
    std::vector<const Column*> measures;
    for (const std::string& name : listedNames(call.text("column")))
        measures.push_back(&numericColumn(table, name));
    if (!measures.empty())
        return measures;
    for (const Column& column : table.columns()) {
        if (holdsMeasures(table, column) && std::ranges::count(keys, &column) == 0)
            measures.push_back(&column);
    }
    return measures;
}

/// The unit that all `rows` share, or an empty text.
std::string sharedUnit(Call& call, const Column& units, const std::vector<std::size_t>& rows) {
    const auto differs = [&](std::size_t row) { return units.text(row) != units.text(rows.front()); };
    if (std::ranges::none_of(rows, differs))
        return rows.empty() ? "" : units.text(rows.front());
    call.warn("Rows in different units were averaged. Give their images the same unit, or set by=unit.");
    return "";
}

Table summarizeTable(Call& call, const Table& table) {
    std::vector<const Column*> keys;
    for (const std::string& name : listedNames(call.text("by")))
        keys.push_back(&table.column(name));
    const std::vector<const Column*> measures = columnsToSummarize(call, table, keys);
    const Column* units = std::ranges::count(keys, table.find("unit")) == 0 ? table.find("unit") : nullptr;
    std::vector<SummaryRow> rows;
    std::vector<std::size_t> keyRows;
    Column::Texts unitCells;
    for (const std::vector<std::size_t>& group : groupRows(keys, table.rowCount())) {
        call.progress().check();
        for (const Column* measure : measures) {
            const auto counts = columnCounts(call, pickCells(*measure, group));
            const SampleSummary alone =
                holdsOrientations(*measure) ? summarizedOrientations(counts) : summarized(counts);
            rows.push_back({measure->name, summarizedAxes(table, *measure, group).value_or(alone)});
        }
        keyRows.resize(rows.size(), group.empty() ? noRow : group.front());
        unitCells.resize(rows.size(), units ? sharedUnit(call, *units, group) : "");
    }
    std::vector<Column> columns = summaryColumns(call, rows);
    if (units)
        columns.push_back({"unit", std::move(unitCells)});
    for (const Column* key : keys | std::views::reverse) {
        Column cells = pickCells(*key, keyRows);
        while (std::ranges::count(columns, cells.name, &Column::name) > 0)
            cells.name.insert(0, "by_");
        columns.insert(columns.begin(), std::move(cells));
    }
    const Plot plot{Plot::Style::Bars, measures.size() == 1 ? columns.front().name : "measure", "mean"};
    return Table(std::move(columns), plot);
}

Table summarizeImage(Call& call, const std::function<std::vector<ValueCount>(int channel)>& countsOf) {
    const int channels = call.pixels().channels();
    std::vector<SummaryRow> rows(channels);
    for (int channel = 0; channel < channels; ++channel)
        rows[channel] = {channels == 1 ? "value" : colourChannelNames.at(channel), summarized(countsOf(channel))};
    return Table(summaryColumns(call, rows), Plot{Plot::Style::Bars, "measure", "mean"});
}

std::vector<Value> runSummarize(Call& call) {
    if (const Table* table = tableInput(call))
        return results(summarizeTable(call, *table));
    if (!call.text("by").empty())
        throw UsageError("by names a column, so it needs a table; run measure first, or leave it out");
    return results(summarizeImage(
        call, [&](int channel) { return valueCountsOf(call.pixels(), channel, maskInput(call), call.progress()); }));
}

std::vector<Table> summaryOfTiles(Call& call, const std::vector<Table>& parts) {
    return {summarizeImage(call, [&](int channel) { return gatheredCounts(parts[channel]); })};
}

std::vector<Value> runProfile(Call& call) {
    const cv::Mat& pixels = call.pixels();
    const auto coordinate = [&](std::string_view name, double otherwise, int size) {
        const double value = realUnlessAuto(call, name).value_or(otherwise);
        if (value > size - 1)
            throw Error(std::string(name) + " lies outside the image; give at most " + std::to_string(size - 1));
        return value;
    };
    const int middleRow = pixels.rows / 2;
    const int depth = call.image().pageCount();
    const int middleSlice = depth / 2;
    const cv::Point3d from(coordinate("x1", 0, pixels.cols), coordinate("y1", middleRow, pixels.rows),
                           coordinate("z1", middleSlice, depth));
    const cv::Point3d to(coordinate("x2", pixels.cols - 1, pixels.cols), coordinate("y2", from.y, pixels.rows),
                         coordinate("z2", from.z, depth));
    std::vector<cv::Point3d> points(cvCeil(cv::norm(to - from)) + 1);
    const auto count = static_cast<int>(points.size());
    const Calibration& calibration = call.image().calibration();
    for (int i = 0; i < count; ++i) {
        const cv::Point3d at = from + (to - from) / std::max(count - 1, 1) * i;
        points[i] = cv::Vec3d(at).mul(calibration.voxelSize());
    }

    const auto values = [&](const char* name, int channel) {
        return Column{name, valuesThrough(call.image().pages(), channel, from, to, count, call.integer("width"),
                                          call.progress())};
    };
    const auto distance = [&](cv::Point3d at) { return cv::norm(at - points[0]); };
    std::vector<Column> columns{columnOf("distance", points, distance, calibration.unit),
                                columnOf("x", points, &cv::Point3d::x, calibration.unit, ColumnRole::X),
                                columnOf("y", points, &cv::Point3d::y, calibration.unit, ColumnRole::Y)};
    if (call.isOnVolume())
        columns.push_back(columnOf("z", points, &cv::Point3d::z, calibration.unit, ColumnRole::Z));
    columns.push_back(values("value", brightnessChannel));
    for (int channel = 0; pixels.channels() > 1 && channel < pixels.channels(); ++channel)
        columns.push_back(values(colourChannelNames.at(channel), channel));
    columns.push_back(unitColumn(calibration, points.size()));
    return results(Table(std::move(columns), Plot{Plot::Style::Line, "distance", "value"}));
}

} // namespace

void declareStatistics(Registry& registry) {
    using namespace parameters;
    const std::vector<Port> inputs{ports::any("values"), ports::mask("mask").optional()};
    registry.add({
        .id = "histogram",
        .help = "Counts the values of a table's column, or of an image's pixels, in bins of equal width. With a mask, "
                "only the pixels inside it count. For a colour image it uses the luminance. A bin includes its lower "
                "edge, and the last bin also includes its upper edge.",
        .source = "Number of bins by the Rice rule",
        .aliases = {"Histogram", "Distribution"},
        .inputs = inputs,
        .parameters = {text("column", "")
                           .about("The column of a table. If empty: area, or else width, or else the first measure."),
                       integer("bins", 20).between(1, 65536).slider(2, 256).automatic().about("The number of bins."),
                       real("min", 0).automatic().about("The lower edge of the first bin; lower values are left out."),
                       real("max", 0).automatic().about("The upper edge of the last bin; higher values are left out."),
                       text("weight", "").about("A column, such as length, that weights the rows in the fractions.")},
        .outputs = {ports::table("histogram")},
        .run = runHistogram,
        .runOnVolume = runOnAllVoxels,
        .tiling =
            tiles::pointwise().gathered({brightnessOfCore, histogramOfTiles}).readingColumns({"column", "weight"}),
    });
    registry.add({
        .id = "summarize",
        .help = "Gives the count, mean, standard deviation, quartiles, range and sum of each column of a table, or of "
                "each channel of an image. With a mask, only the pixels inside it count. Empty cells, NaN and infinite "
                "values are left out. Orientations are averaged as angles, and an azimuth and its elevation as an "
                "axis.",
        .source = "Quantiles by Hyndman and Fan 1996, definition 7",
        .aliases = {"Summarize", "Statistics"},
        .inputs = inputs,
        .parameters = {text("column", "").about("Columns of a table, separated by commas. If empty: all measures."),
                       text("by", "").about("Columns such as file or frame, separated by commas. Each group of rows "
                                            "that agree in them is summarized alone.")},
        .outputs = {ports::table("summary")},
        .run = runSummarize,
        .runOnVolume = runOnAllVoxels,
        .tiling = tiles::pointwise().gathered({channelsOfCore, summaryOfTiles}),
    });
    const auto coordinate = [](const char* name, const char* help) {
        return real(name, 0, inPixels).between(0, 1 << 20).slider(0, 1024).automatic().about(help);
    };
    registry.add({
        .id = "profile",
        .help = "Gives the values along a line, at steps of at most a pixel. By default the line is the middle row. "
                "A colour image gives its luminance and its three channels.",
        .source = "Bilinear interpolation",
        .aliases = {"Plot Profile", "Line scan"},
        .inputs = {ports::image("image")},
        .parameters = {coordinate("x1", "Where the line starts, in pixels; auto is the first column."),
                       coordinate("y1", "Where the line starts, in pixels; auto is the middle row."),
                       coordinate("x2", "Where the line ends, in pixels; auto is the last column."),
                       coordinate("y2", "Where the line ends, in pixels; auto is y1."),
                       integer("width", 1, inPixels)
                           .between(1, 4096)
                           .slider(1, 50)
                           .about("The width to average over, in pixels."),
                       coordinate("z1",
                                  "In a volume, the slice where the line starts, from 0; auto is the middle one."),
                       coordinate("z2", "In a volume, the slice where the line ends; auto is z1.")},
        .outputs = {ports::table("profile")},
        .run = runProfile,
        .runOnVolume = runProfile,
    });
}

} // namespace gyxel::measure
