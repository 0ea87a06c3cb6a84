#include "core/batch/records/manifest.h"

#include "core/base/text.h"
#include "core/base/version.h"
#include "core/files/atomic_file.h"
#include "core/macro/macro_operator.h"
#include "core/operator/diagnostics.h"

#include <nlohmann/json.hpp>

#include <set>

namespace gyxel {
namespace {

using ManifestJson = nlohmann::ordered_json;

std::string manifestText(const ManifestJson& json, int indent) {
    return json.dump(indent, ' ', false, ManifestJson::error_handler_t::replace);
}

ManifestJson argumentAsJson(const Argument& argument) {
    return std::visit([](const auto& value) { return ManifestJson(value); }, argument);
}

void addCalledMacros(const MacroProgram& program, std::set<const MacroProgram*>& seen, ManifestJson& texts) {
    for (const ProgramStep& step : program.steps) {
        const auto called = macroOf(*step.op);
        if (called && seen.insert(called.get()).second) {
            texts[step.op->id] = called->text;
            addCalledMacros(*called, seen, texts);
        }
    }
}

ManifestJson manifestHead(const BatchPlan& plan, const std::string& warning) {
    const Operator& op = *plan.request.op;
    ManifestJson head;
    head["gyxel"] = "manifest 1";
    head["version"] = version();
    head["macro"] = op.id;
    if (const auto program = macroOf(op)) {
        head["macro_text"] = program->text;
        std::set<const MacroProgram*> seen;
        addCalledMacros(*program, seen, head["called_macros"] = ManifestJson::object());
    }
    head["parameters"] = ManifestJson::object();
    head["sweeps"] = ManifestJson::object();
    for (const auto& [name, value] : plan.variants.front().arguments)
        head["parameters"][name] = argumentAsJson(value);
    for (const Sweep& sweep : plan.request.sweeps) {
        head["parameters"].erase(sweep.parameter);
        for (const Argument& value : sweep.values)
            head["sweeps"][sweep.parameter].push_back(argumentAsJson(value));
    }
    if (const auto& tiles = plan.request.tiles) {
        head["tiles"] = {{"size", tiles->size}, {"left_out", tiles->leftOut}, {"geojson", tiles->savesOutlines}};
        head["tiles"]["overlap"] = tiles->overlap ? ManifestJson(*tiles->overlap) : ManifestJson("auto");
    }
    if (!warning.empty())
        head["warning"] = warning;
    return head;
}

ManifestJson manifestEntry(const BatchPlan& plan, std::size_t task, const std::optional<TaskRecord>& record) {
    const BatchItem& item = plan.item(task);
    ManifestJson entry;
    entry["file"] = item.name;
    for (const Sweep& sweep : plan.request.sweeps)
        entry["sweep"][sweep.parameter] = argumentAsJson(plan.variant(task).arguments.at(sweep.parameter));
    entry["outcome"] = !record ? "pending" : record->failure.empty() ? "done" : "failed";
    if (record && !record->failure.empty())
        entry["error"] = record->failure;
    for (std::size_t i = 0; i < item.inputs.size(); ++i) {
        if (item.inputs[i].empty())
            continue;
        ManifestJson& input = entry["inputs"][plan.request.op->inputs[i].name];
        input["path"] = item.inputs[i];
        if (record && !record->inputHashes.at(i).empty())
            input["sha256"] = record->inputHashes[i];
    }
    if (!record)
        return entry;
    for (const auto& [name, hash] : record->otherHashes)
        entry["other_inputs"].push_back({{"name", name}, {"sha256", hash}});
    for (const auto& [name, hash] : record->files)
        entry["results"][name] = hash;
    for (const auto& [name, byPage] : record->readings) {
        for (const auto& [page, found] : byPage) {
            entry["found"].emplace(name, found);
            if (page != everyPage)
                entry["found_by_page"][name][page] = found;
        }
    }
    if (!record->warnings.empty())
        entry["warning"] = join(record->warnings, " ");
    if (!record->notes.empty())
        entry["notices"] = record->notes;
    return entry;
}

void writeManifest(const BatchPlan& plan, const RecordSource& recordOf, const std::string& warning, std::ostream& out) {
    // The entries are streamed into the head's object, so that memory does not grow with their number.
    const std::string head = manifestText(manifestHead(plan, warning), 2);
    out << head.substr(0, head.rfind('\n')) << ",\n  \"files\": [";
    bool complete = true;
    for (std::size_t task = 0; task < plan.taskCount(); ++task) {
        const auto record = recordOf(task);
        complete = complete && record;
        out << (task == 0 ? "\n    " : ",\n    ") << manifestText(manifestEntry(plan, task, record), -1);
    }
    out << "\n  ],\n  \"complete\": " << (complete ? "true" : "false") << "\n}\n";
}

} // namespace

void saveManifest(const BatchPlan& plan, const RecordSource& recordOf, const std::string& warning) {
    writeAtomically(plan.manifestPath(), [&](std::ostream& out) { writeManifest(plan, recordOf, warning, out); });
}

void savePendingManifest(const BatchPlan& plan) {
    saveManifest(plan, [](std::size_t) { return std::nullopt; });
}

} // namespace gyxel
