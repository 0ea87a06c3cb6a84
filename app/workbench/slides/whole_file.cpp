#include "app/workbench/slides/whole_file.h"

#include "app/workbench/batch/saved_input.h"
#include "core/batch/plan/sources.h"
#include "core/chain/source_link.h"
#include "core/folding/folding.h"
#include "core/macro/macro_operator.h"
#include "core/macro/macro_text.h"
#include "core/tiles/tile_regions.h"

#include <ranges>

namespace gyxel {
namespace {

bool linksTo(const DataNode& node, const FileName& file) {
    return node.source && node.source->link() &&
           (file.path.empty() || wholeFileOf(node.source->link()->file).text() == file.text());
}

/// Whether a node is made on the part, and then serves the whole as it is.
bool isTakenAsItIs(const Document& document, Id node) {
    const ValuePtr value = document.valueOf(node);
    return as<Model>(value) || (as<Regions>(value) && document.chain().downstream({node}).size() > 1);
}

/// Adds `node`, and the steps and edits that make it, to `part`.
void addOrigins(const Document& document, Id node, std::set<Id>& part) {
    const Chain& chain = document.chain();
    if (node == Id::None || isTakenAsItIs(document, node))
        return;
    const Id step = chain.producerOf(node);
    if (!chain.data.at(node).edits.empty())
        part.insert(node);
    if (step == Id::None || !part.insert(step).second)
        return;
    part.merge(chain.outputsOf(step));
    for (const Id input : chain.steps.at(step).inputs)
        addOrigins(document, input, part);
}

/// The results that nothing uses, and the last labels, which show over the image.
std::set<Id> resultsOf(const Document& document, Id source) {
    const Chain& chain = document.chain();
    const std::set<Id> after = chain.downstream({source});
    std::set<Id> results;
    Id labels = Id::None;
    for (const Id step : chain.order()) {
        if (!after.contains(step))
            continue;
        for (const Id node : chain.outputsOf(step)) {
            const ValuePtr value = document.valueOf(node);
            if (as<Image>(value) && as<Image>(value)->kind() == Kind::Labels)
                labels = node;
            if (value && !as<Model>(value) && (as<Table>(value) || chain.downstream({node}).size() == 1))
                results.insert(node);
        }
    }
    if (labels != Id::None)
        results.insert(labels);
    return results;
}

} // namespace

FileName wholeFileOf(FileName file) {
    file.path = absolute(file.path).lexically_normal();
    if (!file.path.has_filename())
        file.path = file.path.parent_path();
    file.options.x = file.options.y = file.options.z = cv::Range::all();
    return file;
}

std::string plainNameOf(const FileName& file) {
    const std::filesystem::path stem = file.path.stem();
    return (stem.extension() == ".ome" ? stem.stem() : stem).string();
}

Id partLinkedTo(const Chain& chain, const FileName& file) {
    for (const auto& [id, node] : std::views::reverse(chain.data)) {
        if (linksTo(node, file))
            return id;
    }
    return Id::None;
}

BatchRequest wholeFileRequest(const Document& document, const FileName& file, const std::filesystem::path& folder,
                              TileSettings tiles) {
    const Chain& chain = document.chain();
    const Id source = partLinkedTo(chain, file);
    const std::set<Id> results = source == Id::None ? std::set<Id>() : resultsOf(document, source);
    if (results.empty())
        throw Error("there is nothing to run yet; open a box, and apply operators or a macro to it");
    std::set<Id> part;
    for (const Id node : results)
        addOrigins(document, node, part);
    const Folded folded = fold(chain, part, results, document.registry());

    MacroProgram program =
        compileMacro("whole_file", folded.macro, [&](const std::string& id) { return document.registry().get(id); });
    program.text = writeMacro(folded.macro);
    BatchRequest request{.op = std::make_shared<const Operator>(macroOperator(std::move(program))),
                         .folder = folder,
                         .tiles = std::move(tiles)};
    const OpenOptions& box = chain.data.at(source).source->link()->file.options;
    const cv::Point3i origin(std::max(box.x.start, 0), std::max(box.y.start, 0), std::max(box.z.start, 0));
    for (const Id input : folded.inputs) {
        const DataNode& node = chain.data.at(input);
        const ValuePtr value =
            part.contains(input) && node.source ? node.source->value() : document.currentValueOf(input);
        if (linksTo(node, {}))
            request.sources.push_back({wholeFileOf(node.source->link()->file).text()});
        else if (!value)
            throw Error("'" + node.name + "' is not up to date; run the chain on the box first");
        else if (const auto* regions = as<Regions>(value))
            request.sources.push_back({savedInput(shiftedRegions(*regions, -origin), folder)});
        else
            request.sources.push_back({savedInput(*value, folder)});
    }
    return request;
}

std::vector<std::filesystem::path> wholeFileResults(const FileName& file, const std::filesystem::path& folder) {
    // A batch names a result by its file and the options, and adds the series if there are several.
    OpenOptions withSeries = file.options;
    withSeries.series = withSeries.series.value_or(0);
    std::set<std::string> names;
    for (std::string options : {file.options.text(), withSeries.text()}) {
        std::ranges::replace(options, ':', '-');
        const std::string stem =
            withoutExtension(file.path.filename().string()) + (options.empty() ? "" : "#") + options;
        names.insert({stem + ".ome.zarr", stem + ".zarr"});
    }
    std::vector<std::filesystem::path> stores;
    std::error_code ignored;
    for (const auto& output : std::filesystem::directory_iterator(folder, ignored)) {
        for (const std::string& name : names) {
            if (exists(output.path() / name, ignored))
                stores.push_back(output.path() / name);
        }
    }
    std::ranges::sort(stores);
    return stores;
}

} // namespace gyxel
