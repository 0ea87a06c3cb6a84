#include "core/batch/plan/plan.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/tiles/tile_program.h"

#include <algorithm>
#include <fstream>

namespace gyxel {
namespace {

namespace fs = std::filesystem;

/// Results, of this run or an earlier one, are not used as inputs unless the user names them.
bool holdsResults(const fs::path& folder, const BatchRequest& request, std::vector<std::string>& notes) {
    std::error_code ignored;
    if (equivalent(folder, request.folder, ignored))
        return true;
    if (exists(journalFolder(folder), ignored)) {
        notes.push_back(folder.string() + ": left out, since it holds the results of another run.");
        return true;
    }
    const std::string leaf = folder.filename().string();
    const bool isOurs = leaf == "slurm" || std::ranges::count(request.op->outputs, leaf, &Port::name) > 0;
    return isOurs && equivalent(folder, request.folder / leaf, ignored) &&
           exists(journalFolder(request.folder), ignored);
}

void refuseOverwritingInputs(const BatchPlan& plan) {
    std::error_code ignored;
    // Hashes keep this small; a hit is confirmed below.
    std::vector<std::pair<std::size_t, const std::string*>> inputs;
    for (const BatchItem& item : plan.items) {
        for (const auto* files : {&item.inputs, &item.otherFiles}) {
            for (const std::string& input : *files)
                inputs.emplace_back(hash_value(canonical(splitOptions(input).path, ignored)), &input);
        }
    }
    std::ranges::sort(inputs);
    const auto check = [&](const fs::path& result) {
        if (!exists(result, ignored))
            return;
        const std::size_t hash = hash_value(canonical(result, ignored));
        for (const auto& input : std::ranges::equal_range(inputs, hash, {}, [](const auto& i) { return i.first; })) {
            if (equivalent(result, splitOptions(*input.second).path, ignored))
                throw UsageError(*input.second + ": a result would overwrite this input; choose another folder for "
                                                 "the results");
        }
    };
    check(plan.manifestPath());
    const std::vector<Port>& outputs = plan.request.op->outputs;
    for (std::size_t output = 0; output < outputs.size(); ++output) {
        check(plan.tablePath(outputs[output].name));
        if (!exists(plan.request.folder / outputs[output].name, ignored))
            continue;
        for (std::size_t task = 0; task < plan.taskCount(); ++task) {
            for (const char* extension : {".tif", ".json", ".geojson", ".gxmodel", ".onnx", ".ome.zarr", ".zarr"})
                check(plan.request.folder / plan.resultName(task, output, extension));
        }
    }
}

void refuseForeignManifest(const fs::path& manifest) {
    std::ifstream file(manifest);
    std::string brace;
    std::string key;
    if (file >> brace && (!(file >> key) || key != "\"gyxel\":"))
        throw UsageError(manifest.string() + ": Gyxel did not write this file, and would replace it; move it, or "
                                             "choose another folder for the results");
}

/// Refuses wrong settings, and a step that cannot be tiled. It opens no file.
void checkTiling(const BatchPlan& plan) {
    const TileSettings& settings = *plan.request.tiles;
    constexpr int mostSize = 1 << 15;
    if (settings.size < TileSettings::leastSize || settings.size > mostSize)
        throw UsageError("the size of tiles must be from " + std::to_string(TileSettings::leastSize) + " to " +
                         std::to_string(mostSize) + " pixels, not " + std::to_string(settings.size));
    if (settings.overlap && (*settings.overlap < 0 || *settings.overlap > maxSide))
        throw UsageError("the overlap must be from 0 to " + std::to_string(maxSide) + " pixels");
    if (std::ranges::all_of(plan.request.sources, &std::vector<std::string>::empty))
        throw UsageError(plan.request.op->id + " is given no image to cut into tiles; run it without tiles");
    for (const Variant& variant : plan.variants)
        tileProgramOf(plan.request.op, variant.arguments, settings);
}

/// Everything of `settings` that may change a result.
std::string describeTiling(const TileSettings& settings) {
    return "tiles " + std::to_string(settings.size) + " " + std::to_string(settings.overlap.value_or(-1)) + " " +
           std::to_string(settings.samplePixels) + (settings.savesOutlines ? " outlines " : " ") +
           join(settings.leftOut, ",");
}

} // namespace

std::string BatchPlan::taskName(std::size_t task) const {
    const std::string& label = variant(task).label;
    return label.empty() ? item(task).name : item(task).name + " (" + label + ")";
}

std::string BatchPlan::resultName(std::size_t task, std::size_t output, std::string_view extension) const {
    const std::string& label = variant(task).label;
    return request.op->outputs[output].name + "/" + (label.empty() ? "" : label + "/") + item(task).stem +
           std::string(extension);
}

BatchPlan planBatch(BatchRequest request) {
    const Operator& op = *request.op;
    request.sources.resize(op.inputs.size());
    for (std::size_t i = 0; i < op.inputs.size(); ++i) {
        if (request.sources[i].empty() && !op.inputs[i].isOptional)
            throw UsageError("no file is given for the input '" + op.inputs[i].name + "' of " + op.id +
                             "; name files or a folder");
    }
    std::error_code ignored;
    if (request.folder.empty() || (exists(request.folder, ignored) && !is_directory(request.folder, ignored)))
        throw UsageError("'" + request.folder.string() + "' is not a folder; name a folder for the results");

    BatchPlan plan{std::move(request)};
    plan.variants =
        variantsOf(op, plan.request.settings, plan.request.sweeps,
                   plan.request.environment + (plan.request.tiles ? describeTiling(*plan.request.tiles) : ""));
    if (plan.request.tiles)
        checkTiling(plan);
    const auto leaveOut = [&](const fs::path& folder) { return holdsResults(folder, plan.request, plan.notes); };
    if (std::ranges::all_of(plan.request.sources, &std::vector<std::string>::empty))
        plan.items = {{op.id, op.id, std::vector<std::string>(op.inputs.size())}};
    else
        plan.items = findItems(op.inputs, plan.request.sources, leaveOut, plan.notes, plan.request.openOptions);
    if (exists(plan.request.folder, ignored)) {
        refuseOverwritingInputs(plan);
        refuseForeignManifest(plan.manifestPath());
    }
    return plan;
}

Shard Shard::parse(std::string_view text) {
    constexpr int maxCount = 1'000'000;
    const std::vector<std::string> parts = splitText(text, '/');
    const auto index = parseInteger(parts.front());
    const auto count = parseInteger(parts.back());
    if (parts.size() != 2 || !index || !count || *index < 1 || *index > *count || *count > maxCount)
        throw UsageError("a shard is written K/N with K from 1 to N, such as 2/8, not '" + std::string(text) + "'");
    return {static_cast<int>(*index), static_cast<int>(*count)};
}

std::vector<std::size_t> Shard::tasksOf(const BatchPlan& plan) const {
    std::vector<std::size_t> tasks;
    for (std::size_t task = index - 1; task < plan.taskCount(); task += count)
        tasks.push_back(task);
    return tasks;
}

fs::path journalFolder(const fs::path& results) {
    return results / ".gyxel-run";
}

} // namespace gyxel
