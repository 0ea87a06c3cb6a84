#include "core/review/batch_manifest.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/sha256.h"
#include "core/files/atomic_file.h"
#include "core/files/bytes/json_text.h"
#include "core/files/reader/open_options.h"
#include "core/folding/embedding.h"
#include "core/macro/macro_operator.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <fstream>

namespace gyxel {
namespace {

using Json = nlohmann::json;

std::string textOf(const Json& object, const std::string& key) {
    return object.contains(key) ? object.at(key).get<std::string>() : "";
}

Argument argumentOf(const Json& value) {
    if (value.is_boolean())
        return value.get<bool>();
    if (value.is_number())
        return value.is_number_float() ? Argument(value.get<double>()) : Argument(value.get<std::int64_t>());
    return value.get<std::string>();
}

Arguments argumentsIn(const Json& object) {
    Arguments arguments;
    for (const auto& item : object.items())
        arguments[item.key()] = argumentOf(item.value());
    return arguments;
}

ManifestEntry entryOf(const Json& json) {
    using enum ManifestEntry::Outcome;
    const std::string outcome = json.at("outcome").get<std::string>();
    ManifestEntry entry{.name = json.at("file").get<std::string>(),
                        .sweep = argumentsIn(memberOf(json, "sweep")),
                        .outcome = outcome == "done"     ? Done
                                   : outcome == "failed" ? Failed
                                                         : Pending,
                        .error = textOf(json, "error"),
                        .warning = textOf(json, "warning")};
    for (const auto& input : memberOf(json, "inputs").items())
        entry.inputs[input.key()] = {textOf(input.value(), "path"), textOf(input.value(), "sha256")};
    for (const auto& result : memberOf(json, "results").items())
        entry.results.push_back({result.key(), result.value().get<std::string>()});
    for (const auto& [name, value] : argumentsIn(memberOf(json, "found")))
        entry.found[name] = toText(value);
    return entry;
}

BatchManifest manifestOf(const Json& json) {
    BatchManifest manifest{.version = textOf(json, "version"),
                           .operatorId = textOf(json, "macro"),
                           .parameters = argumentsIn(memberOf(json, "parameters")),
                           .warning = textOf(json, "warning"),
                           .isComplete = json.at("complete").get<bool>()};
    if (json.contains("tiles")) {
        manifest.tileSize = json.at("tiles").at("size").get<int>();
        for (const Json& output : memberOf(json.at("tiles"), "left_out"))
            manifest.leftOut.push_back(output.get<std::string>());
    }
    if (json.contains("macro_text"))
        manifest.macros[manifest.operatorId] = textOf(json, "macro_text");
    for (const auto& macro : memberOf(json, "called_macros").items())
        manifest.macros.emplace(macro.key(), macro.value().get<std::string>());
    for (const auto& sweep : memberOf(json, "sweeps").items()) {
        for (const Json& value : sweep.value())
            manifest.sweeps[sweep.key()].push_back(argumentOf(value));
    }
    for (const Json& entry : json.at("files"))
        manifest.entries.push_back(entryOf(entry));
    return manifest;
}

/// The paths that `written` may stand for.
std::vector<std::filesystem::path> spellingsOf(const std::filesystem::path& written) {
    std::vector<std::filesystem::path> paths(1);
    for (const std::filesystem::path& part : written) {
        std::vector<std::filesystem::path> longer;
        for (const std::filesystem::path& path : paths) {
            if (!isGarbled(part.string())) {
                longer.push_back(path / part);
                continue;
            }
            std::error_code error;
            for (std::filesystem::directory_iterator entry(path / ".", error); !error && entry != end(entry);
                 entry.increment(error)) {
                if (asciiPartOf(entry->path().filename().string()) == asciiPartOf(part.string()))
                    longer.push_back(path / entry->path().filename());
            }
        }
        paths = std::move(longer);
    }
    return paths;
}

std::optional<std::string> locateBelow(const std::filesystem::path& base, const ListedFile& listed) {
    // To hash more than this would take longer than to draw a picture of it.
    constexpr std::uintmax_t mostHashedBytes = std::uintmax_t{1} << 28;
    try {
        FileName name = splitOptions(base / listed.path);
        const std::vector<std::filesystem::path> paths = spellingsOf(name.path);
        for (const std::filesystem::path& path : paths) {
            std::error_code ignored;
            const bool isFile = is_regular_file(path, ignored);
            const bool isChecked = isFile && !listed.sha256.empty() && file_size(path, ignored) <= mostHashedBytes;
            if (isChecked ? sha256OfFile(path) == listed.sha256
                          : paths.size() == 1 && (isFile || is_directory(path, ignored))) {
                name.path = path;
                return name.text();
            }
        }
        return std::nullopt;
    } catch (const Error&) {
        return std::nullopt;
    }
}

} // namespace

Arguments BatchManifest::argumentsOf(const ManifestEntry& entry) const {
    Arguments arguments = entry.sweep;
    arguments.insert(parameters.begin(), parameters.end());
    return arguments;
}

bool holdsBatch(const std::filesystem::path& folder) {
    std::error_code ignored;
    if (!is_regular_file(folder / "manifest.json", ignored))
        return false;
    std::string start(32, ' ');
    std::ifstream(folder / "manifest.json").read(start.data(), std::ssize(start));
    return start.find(R"("gyxel": "manifest)") != std::string::npos;
}

BatchManifest readBatchManifest(const std::filesystem::path& folder) {
    if (!holdsBatch(folder))
        throw Error(folder.string() + ": this folder holds no results of a batch; choose the one with manifest.json");
    const std::filesystem::path file = folder / "manifest.json";
    try {
        const Json json = Json::parse(readBytes(file, memoryBudget() / 16));
        if (textOf(json, "gyxel") != "manifest 1")
            throw Error(file.string() + ": a newer Gyxel wrote this file; review the batch with that");
        BatchManifest manifest = manifestOf(json);
        manifest.folder = folder;
        return manifest;
    } catch (const Json::exception&) {
        throw Error(file.string() + ": the file is damaged; run the batch again with --resume, which writes it anew");
    }
}

OperatorPtr operatorOfBatch(const BatchManifest& manifest, const Registry& installed) {
    const auto isInstalled = [&](const auto& macro) {
        const OperatorPtr op = installed.find(macro.first);
        return op && macroOf(*op) && macroOf(*op)->text == macro.second;
    };
    if (std::ranges::all_of(manifest.macros, isInstalled))
        return installed.find(manifest.operatorId);
    ChainOperators operators(installed);
    return operators.update(manifest.macros).empty() ? operators.registry().find(manifest.operatorId) : nullptr;
}

std::optional<std::string> locateInput(const BatchManifest& manifest, const ListedFile& input) {
    std::optional<std::string> found = locateBelow({}, input);
    if (std::filesystem::path(input.path).is_absolute())
        return found;
    std::error_code ignored;
    for (auto base = weakly_canonical(absolute(manifest.folder, ignored), ignored); !found && !base.empty();
         base = base.has_relative_path() ? base.parent_path() : std::filesystem::path())
        found = locateBelow(base, input);
    return found;
}

std::optional<std::string> locateResult(const BatchManifest& manifest, const ListedFile& result) {
    return locateBelow(manifest.folder, result);
}

bool isGarbled(std::string_view name) {
    return name.find("\xEF\xBF\xBD") != std::string_view::npos;
}

std::string asciiPartOf(std::string name) {
    std::erase_if(name, [](unsigned char byte) { return byte >= 0x80; });
    return name;
}

} // namespace gyxel
