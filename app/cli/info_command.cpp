#include "app/cli/commands.h"

#include "app/cli/console.h"
#include "core/base/text.h"
#include "core/files/reader/image_format.h"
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
    return facts;
}

Facts valueFacts(const Value& value) {
    return match(
        value,
        [](const Image& image) {
            return imageFacts({.levels = {image.size()},
                               .type = image.type(),
                               .axes = image.axes(),
                               .calibration = image.calibration(),
                               .kind = image.kind(),
                               .rule = image.rule()});
        },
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

void printFacts(const Facts& facts) {
    for (const auto& [key, fact] : facts.items()) {
        if (fact.is_null() || fact == false)
            continue;
        const std::string text = fact.is_string()   ? fact.get<std::string>()
                                 : fact.is_number() ? formatNumber(fact.get<double>())
                                                    : fact.dump(-1, ' ', false, Facts::error_handler_t::replace);
        std::cout << key << std::string(15 - std::min<std::size_t>(key.size(), 13), ' ') << printable(text) << '\n';
    }
}

} // namespace

void describeFile(const Request& request) {
    Facts facts;
    ReadDiagnostics diagnostics;
    std::optional<Calibration> printed;
    if (const auto reader = openImage(mapFile(request.subject))) {
        const ImageSeries& first = reader->series().front();
        // Only the pixels can tell whether a file is a mask, or grey though stored as colour.
        facts = first.isExact ? imageFacts(first) : valueFacts(reader->read());
        facts["series"] = reader->series().size();
        diagnostics = reader->diagnostics();
        printed = first.printResolution;
    } else {
        const LoadedValue loaded = readValue(request.subject);
        facts = valueFacts(loaded.value);
        diagnostics = {loaded.notes, loaded.warnings};
    }
    if (request.json) {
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
    for (const std::string& note : diagnostics.notes)
        std::cout << printable(note) << '\n';
    for (const std::string& warning : diagnostics.warnings)
        tell("warning: " + warning);
}

} // namespace gyxel::cli
