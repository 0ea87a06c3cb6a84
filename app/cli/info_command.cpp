#include "app/cli/commands.h"

#include "app/cli/console.h"
#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/files/reader/named_image.h"
#include "core/files/value_file.h"
#include "core/values/region_shapes.h"

#include <nlohmann/json.hpp>

#include <iostream>

namespace gyxel::cli {
namespace {

using Facts = nlohmann::ordered_json;

Facts scaleFacts(const Calibration& scale) {
    return {{"pixel_width", scale.pixelWidth}, {"pixel_height", scale.pixelHeight}, {"unit", scale.unit}};
}

/// The facts that images and graphs share. `meaning` is their kind and type.
Facts gridFacts(cv::Size size, const Axes& axes, const Calibration& calibration, const Facts& meaning) {
    const auto orNull = [](std::optional<double> number) { return number ? Facts(*number) : Facts(); };
    Facts facts{{"width", size.width}, {"height", size.height}, {"pages", axes.pageCount()}};
    facts.update(meaning);
    facts.update(scaleFacts(calibration));
    if (!axes.channels.empty())
        facts["channels"] = axes.channels;
    facts.update({{"slices", axes.slices},
                  {"frames", axes.frames},
                  {"series", 1},
                  {"pixel_depth", orNull(calibration.pixelDepth)},
                  {"frame_interval", orNull(calibration.frameInterval)},
                  {"volume", axes.isVolume}});
    return facts;
}

Facts imageFacts(const ImageSeries& series) {
    const Kind kind = series.kind.value_or(Kind::Grey);
    Facts facts = gridFacts(series.levels.front(), series.axes, series.calibration,
                            {{"kind", name(kind)}, {"type", name(series.type)}});
    if (const auto& rule = series.rule; kind == Kind::Distance)
        facts.update(
            {{"metric", rule->metric.text()}, {"border", name(rule->border)}, {"support", name(rule->support)}});
    if (series.rule && series.rule->dimensions != 2)
        facts["dimensions"] = series.rule->dimensions;
    for (const auto& [red, green, blue] : series.acquisition.channelColours)
        facts["colours"].push_back("#" + hexadecimal(red << 16 | green << 8 | blue, 6));
    if (const auto rows = series.acquisition.dataBarRows)
        facts["data_bar_rows"] = *rows;
    return facts;
}

Facts valueFacts(const Value& value) {
    return match(
        value, [](const Image& image) { return imageFacts(descriptionOf(image)); },
        [](const Table& table) {
            Facts facts{{"kind", "table"}, {"rows", table.rowCount()}};
            for (const Column& column : table.columns())
                facts["columns"].push_back(column.name);
            return facts;
        },
        [](const Graph& graph) {
            Facts facts = gridFacts(graph.size, graph.axes, graph.calibration, {{"kind", "graph"}});
            facts.update({{"vertices", graph.vertices.size()}, {"branches", graph.branches.size()}});
            return facts;
        },
        [](const Regions& regions) {
            Facts facts{{"kind", "regions"}, {"regions", regions.items.size()}, {"shapes", Facts::object()}};
            for (const Region& region : regions.items) {
                const std::string shape(name(region.shape));
                facts["shapes"][shape] = facts["shapes"].value(shape, 0) + 1;
            }
            return facts;
        },
        [](const Model& model) {
            return Facts{{"kind", "model"}, {"format", model.format == Model::Format::Onnx ? "onnx" : "forest"}};
        });
}

std::string padKey(const std::string& key) {
    return key + std::string(15 - std::min<std::size_t>(key.size(), 13), ' ');
}

/// The sizes and the scale of each series, which need no decoding.
Facts seriesFacts(const std::vector<ImageSeries>& all) {
    Facts list;
    for (const ImageSeries& series : all) {
        Facts& facts = list.emplace_back(
            gridFacts(series.levels.front(), series.axes, series.calibration, {{"name", series.name}}));
        facts["series"] = list.size();
    }
    return list;
}

void printSeries(const std::vector<ImageSeries>& all) {
    for (int number = 1; const ImageSeries& series : all) {
        const std::string label = "#" + std::to_string(number++);
        std::cout << padKey(label)
                  << printable(describeSeries(series) + (series.name.empty() ? "" : ": " + series.name)) << '\n';
    }
}

void printFacts(const Facts& facts) {
    for (const auto& [key, fact] : facts.items()) {
        if (fact.is_null() || fact == false)
            continue;
        const std::string text = fact.is_string()   ? fact.get<std::string>()
                                 : fact.is_number() ? formatNumber(fact.get<double>())
                                                    : fact.dump(-1, ' ', false, Facts::error_handler_t::replace);
        std::cout << padKey(key) << printable(text) << '\n';
    }
}

} // namespace

void describeFile(const Request& request) {
    Facts facts;
    ReadDiagnostics diagnostics;
    std::optional<Calibration> printed;
    const auto [path, options] = splitOptions(request.subject);
    const auto reader = openNamedImage(mapFile(path), options);
    if (reader) {
        facts = imageFacts(describeNamedImage(*reader, options));
        facts["series"] = reader->series().size();
        const ImageSeries& whole = reader->series()[options.part().series];
        for (std::size_t level = 0; whole.levels.size() > 1 && level < whole.levels.size(); ++level)
            facts["levels"].push_back(Facts::array({whole.levels[level].width, whole.levels[level].height}));
        diagnostics = reader->diagnostics();
        printed = whole.printResolution;
    } else {
        const LoadedValue loaded = readValue(request.subject);
        facts = valueFacts(loaded.value);
        diagnostics = {loaded.notes, loaded.warnings};
    }
    const bool severalSeries = reader && reader->series().size() > 1;
    if (request.json) {
        if (severalSeries)
            facts["all_series"] = seriesFacts(reader->series());
        if (printed)
            facts["print_resolution"] = scaleFacts(*printed);
        facts["notices"] = diagnostics.notes;
        std::ranges::copy(diagnostics.warnings, std::back_inserter(facts["notices"]));
        facts["warnings"] = diagnostics.warnings;
        std::cout << facts.dump(2, ' ', false, Facts::error_handler_t::replace) << '\n';
        return;
    }
    if (printed)
        facts["print_resolution"] = formatNumber(printed->pixelWidth, 6) + " × " +
                                    formatNumber(printed->pixelHeight, 6) + " " + printed->unit + ", not applied";
    printFacts(facts);
    if (severalSeries)
        printSeries(reader->series());
    for (const std::string& note : diagnostics.notes)
        std::cout << printable(note) << '\n';
    for (const std::string& warning : diagnostics.warnings)
        tell("warning: " + warning);
}

} // namespace gyxel::cli
